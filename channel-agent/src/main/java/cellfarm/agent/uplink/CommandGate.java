package cellfarm.agent.uplink;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Reply;
import cellfarm.core.message.Topic;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets one connection's commands through to the channels: each at most once, in order, and never late. */
final class CommandGate {
    private static final Logger LOG = LoggerFactory.getLogger(CommandGate.class);

    private final Transport transport;
    private final Clock clock;
    private final Map<String, Long> highestIds = new HashMap<>();

    CommandGate(Transport transport, Clock clock) {
        this.transport = transport;
        this.clock = clock;
    }

    void pass(Conversation.Channel channel, Order order) {
        Command command = order.command();
        if (command == null || command.kind() == null) {
            throw new IllegalArgumentException("not an Order: it has no command");
        }
        if (command.id() <= highestIds.getOrDefault(channel.name(), Long.MIN_VALUE)) {
            return;
        }
        highestIds.put(channel.name(), command.id());
        channel.port()
                .submit(command, () -> clock.monotonicMicros() - order.deadlineMicros() > 0)
                .thenAccept(reply -> send(channel, reply))
                .exceptionally(error -> {
                    unanswered(channel, command, error);
                    return null;
                });
    }

    /** A refusal promises that the command never runs. Of a start, which may be a repeat, that cannot be promised. */
    private void unanswered(Conversation.Channel channel, Command command, Throwable error) {
        if (!(error.getCause() instanceof CancellationException)) {
            LOG.warn("Channel {} did not answer command {}: {}", channel.name(), command.id(), error.getMessage());
        } else if (command.kind() != Command.Kind.START) {
            send(channel, new Reply(command.id(), false, "the command waited too long and was not applied"));
        }
    }

    private void send(Conversation.Channel channel, Reply reply) {
        transport.send(Topic.REPLIES.of(channel.name()), Json.toBytes(reply));
    }
}
