package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.scheduling.Errand;
import cellfarm.orchestrator.scheduling.Scheduler;
import cellfarm.schema.queue.Mailbox;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Carries commands between nodes through the database, which works also when the cluster is split. Any thread may
 * {@link #send}; one calls {@link #step}. A command that a failure catches in transit is lost, never repeated.
 */
final class Relay {
    private record Outgoing(Errand errand, Consumer<Reply> onReply) {}

    private record Answer(long id, Reply reply) {}

    private final UUID node;
    private final Mailbox mailbox;
    private final Scheduler scheduler;
    private final Clock clock;
    private final Runnable wake;
    private final Runnable nudgeOthers;
    private final Queue<Outgoing> unposted = new ConcurrentLinkedQueue<>();
    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private final Map<Long, Outgoing> posted = new TreeMap<>();

    Relay(UUID node, Mailbox mailbox, Scheduler scheduler, Clock clock, Runnable wake, Runnable nudgeOthers) {
        this.node = node;
        this.mailbox = mailbox;
        this.scheduler = scheduler;
        this.clock = clock;
        this.wake = wake;
        this.nudgeOthers = nudgeOthers;
    }

    void send(Errand errand, Consumer<Reply> onReply) {
        unposted.add(new Outgoing(errand, onReply));
        wake.run();
    }

    void step() {
        for (Outgoing next = unposted.poll(); next != null; next = unposted.poll()) {
            post(next);
        }
        deliver();
        for (Answer next = answers.poll(); next != null; next = answers.poll()) {
            mailbox.answer(next.id(), next.reply());
            nudgeOthers.run();
        }
        posted.entrySet().removeIf(entry -> isSettled(entry.getKey(), entry.getValue()));
    }

    private void post(Outgoing outgoing) {
        Errand errand = outgoing.errand();
        // The database's clock first: a stall between the two readings then shortens the command's life.
        long databaseMicros = mailbox.nowMicros();
        long leftMicros = errand.deadlineMicros() - clock.monotonicMicros();
        if (leftMicros <= 0) {
            return;
        }
        Optional<Long> id = mailbox.post(errand.channel(), errand.kind(), errand.runId(), databaseMicros + leftMicros);
        if (id.isPresent()) {
            posted.put(id.get(), outgoing);
            nudgeOthers.run();
        } else {
            outgoing.onReply().accept(errand.notConnected());
        }
    }

    private void deliver() {
        long askedMicros = clock.monotonicMicros();
        for (Mailbox.Posted command : mailbox.take(node)) {
            scheduler.command(
                    new Errand(command.channel(), command.kind(), command.runId(), askedMicros + command.leftMicros()),
                    reply -> {
                        answers.add(new Answer(command.id(), reply));
                        wake.run();
                    });
        }
    }

    private boolean isSettled(long id, Outgoing outgoing) {
        Optional<Reply> reply = mailbox.answerTo(id);
        reply.ifPresent(outgoing.onReply());
        return reply.isPresent()
                || clock.monotonicMicros() > outgoing.errand().deadlineMicros() + Node.COMMAND_LIFE_MICROS;
    }
}
