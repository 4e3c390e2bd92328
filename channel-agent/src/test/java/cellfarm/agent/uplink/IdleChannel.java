package cellfarm.agent.uplink;

import cellfarm.agent.channel.ChannelPort;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/** A channel that accepts every command and remembers it. */
final class IdleChannel implements ChannelPort {
    final List<Command> commands = new CopyOnWriteArrayList<>();
    final Hello.Channel description;

    IdleChannel(String name) {
        description = new Hello.Channel(name, new Capabilities("amplifier", 1, 50, 5, 4000), null);
    }

    @Override
    public ChannelStatus status() {
        return new ChannelStatus(description.name(), ChannelStatus.State.IDLE, "", 3.7, 0.0, 25.0, null);
    }

    @Override
    public CompletableFuture<Reply> submit(Command command, BooleanSupplier isLate) {
        if (isLate.getAsBoolean()) {
            return CompletableFuture.failedFuture(new CancellationException());
        }
        commands.add(command);
        return CompletableFuture.completedFuture(new Reply(command.id(), true, ""));
    }
}
