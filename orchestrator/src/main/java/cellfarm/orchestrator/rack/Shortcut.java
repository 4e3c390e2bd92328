package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.scheduling.Errand;
import cellfarm.orchestrator.scheduling.Scheduler;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Carries halts between nodes through the cluster, which needs no database. Any thread may call; nothing blocks. */
final class Shortcut {
    private record Awaited(long deadlineMicros, Consumer<Reply> onReply) {}

    private final UUID node;
    private final Scheduler scheduler;
    private final Consumer<Letter> broadcast;
    private final Clock clock;
    private final AtomicLong lastId = new AtomicLong();
    private final Map<Long, Awaited> awaited = new ConcurrentHashMap<>();
    /** Until their deadlines, after which a repeat is refused as late. */
    private final Set<Letter.Halt> served = ConcurrentHashMap.newKeySet();

    Shortcut(UUID node, Scheduler scheduler, Consumer<Letter> broadcast, Clock clock) {
        this.node = node;
        this.scheduler = scheduler;
        this.broadcast = broadcast;
        this.clock = clock;
    }

    void send(Errand errand, Neighbours.Holder holder, Consumer<Reply> onReply) {
        long id = lastId.incrementAndGet();
        awaited.put(id, new Awaited(errand.deadlineMicros(), onReply));
        Errand theirs = new Errand(
                errand.channel(), errand.kind(), errand.runId(), holder.clock().at(errand.deadlineMicros()));
        broadcast.accept(new Letter.Halt(node, holder.node(), id, theirs));
    }

    void serve(Letter.Halt halt) {
        Errand errand = halt.errand();
        if (halt.to().equals(node)
                && errand.halts()
                && served.add(halt)
                && clock.monotonicMicros() < errand.deadlineMicros()) {
            scheduler.command(errand, reply -> broadcast.accept(new Letter.Answer(halt.from(), halt.id(), reply)));
        }
    }

    void answered(Letter.Answer answer) {
        Awaited halt = answer.to().equals(node) ? awaited.remove(answer.id()) : null;
        if (halt != null) {
            halt.onReply().accept(answer.reply());
        }
    }

    void forgetExpired() {
        long beforeMicros = clock.monotonicMicros() - Node.COMMAND_LIFE_MICROS;
        awaited.values().removeIf(halt -> halt.deadlineMicros() < beforeMicros);
        served.removeIf(halt -> halt.errand().deadlineMicros() < beforeMicros);
    }
}
