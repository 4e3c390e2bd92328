package cellfarm.orchestrator.scheduling;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Numbers commands and hands each reply to whoever sent its command. Any thread may call; nothing blocks. */
final class Dispatcher {
    private static final long FORGET_AFTER_MICROS = 120_000_000;

    private record Pending(String channel, long sentMicros, Consumer<Reply> onReply) {}

    private final Links links;
    private final Clock clock;
    private long lastId;
    private final Map<Long, Pending> pending = new ConcurrentHashMap<>();

    Dispatcher(Links links, Clock clock) {
        this.links = links;
        this.clock = clock;
    }

    /** False, and no reply, when the channel is not connected under this epoch. Ids go out in rising order. */
    synchronized boolean send(Errand errand, long epoch, @Nullable Assignment assignment, Consumer<Reply> onReply) {
        long id = ++lastId;
        String channel = errand.channel();
        pending.put(id, new Pending(channel, clock.monotonicMicros(), onReply));
        boolean sent = links.send(
                channel, epoch, new Command(id, errand.kind(), errand.runId(), assignment), errand.deadlineMicros());
        if (!sent) {
            pending.remove(id);
        }
        return sent;
    }

    void replied(String channel, Reply reply) {
        Pending command = pending.get(reply.commandId());
        if (command != null && command.channel().equals(channel) && pending.remove(reply.commandId(), command)) {
            command.onReply().accept(reply);
        }
    }

    void forgetUnanswered() {
        long nowMicros = clock.monotonicMicros();
        pending.values().removeIf(command -> nowMicros - command.sentMicros() > FORGET_AFTER_MICROS);
    }
}
