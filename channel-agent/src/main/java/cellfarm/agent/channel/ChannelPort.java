package cellfarm.agent.channel;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A channel as the uplink sees it. Any thread may call, and no call blocks. */
public interface ChannelPort {
    ChannelStatus status();

    /** The future is cancelled, and the command never begun, if it is late when its turn comes. */
    CompletableFuture<Reply> submit(Command command, BooleanSupplier isLate);

    default CompletableFuture<Reply> submit(Command command) {
        return submit(command, () -> false);
    }
}
