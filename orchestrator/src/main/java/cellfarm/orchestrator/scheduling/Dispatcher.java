package cellfarm.orchestrator.scheduling;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Numbers commands and hands each reply to whoever sent its command. Any thread may call; nothing blocks. */
final class Dispatcher {
    private static final long FORGET_AFTER_MICROS = 120_000_000;

    private record Pending(String channel, long sentMicros, Consumer<Reply> onReply) {}

    private final Links links;
    private final Clock clock;
    private final AtomicLong lastId;
    private final Map<Long, Pending> pending = new ConcurrentHashMap<>();

    Dispatcher(Links links, Clock clock) {
        this.links = links;
        this.clock = clock;
        // From the time, so that a reply to the orchestrator before a restart is not taken for one to this.
        lastId = new AtomicLong(ChronoUnit.MILLIS.between(Instant.EPOCH, clock.now()) * 1000);
    }

    /** False, and no reply, when the channel is not connected. */
    boolean send(
            String channel, Command.Kind kind, long runId, @Nullable Assignment assignment, Consumer<Reply> onReply) {
        long id = lastId.incrementAndGet();
        pending.put(id, new Pending(channel, clock.monotonicMicros(), onReply));
        boolean sent = links.send(channel, new Command(id, kind, runId, assignment));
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
