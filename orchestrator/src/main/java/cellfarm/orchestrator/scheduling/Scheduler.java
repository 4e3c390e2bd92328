package cellfarm.orchestrator.scheduling;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.schema.queue.Assignments;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Gives queued runs to the channels on this node, and repeats each start until it is answered. Every node has one.
 *
 * <p>One thread calls {@link #step}, which alone touches the database. The other methods are for any thread and never
 * block, so a stop goes out also while the database is away. A step may fail at any point: the next carries on.
 */
public final class Scheduler {
    private static final long FIRST_RESEND_MICROS = 1_000_000;
    private static final long LONGEST_RESEND_MICROS = 32_000_000;
    private static final long BUSY_PAUSE_MICROS = 1_000_000;
    private static final long START_WITHIN_MICROS = 30_000_000;

    /** The latest command sent for an unconfirmed run. */
    private record Attempt(Assignments.Unconfirmed run, long seatEpoch, long patienceMicros, long resendAtMicros) {}

    /** A channel said that it is busy, and is left alone for a moment. */
    private record Busy(String reason, long untilMicros) {}

    private final Assignments assignments;
    private final Links links;
    private final Clock clock;
    private final Dispatcher dispatcher;
    /** Changes to the database that other threads have asked for. Each stays until it has succeeded. */
    private final Queue<Runnable> chores = new ConcurrentLinkedQueue<>();
    /** Runs that were told to stop, until the database knows. Its lock also keeps a start from following a stop. */
    private final Set<Long> stopping = new HashSet<>();

    private final Map<Long, Attempt> attempts = new HashMap<>();
    private final Map<String, Busy> busyChannels = new HashMap<>();

    public Scheduler(Assignments assignments, Links links, Clock clock) {
        this.assignments = assignments;
        this.links = links;
        this.clock = clock;
        dispatcher = new Dispatcher(links, clock);
    }

    public void step() {
        dispatcher.forgetUnanswered();
        for (Runnable chore = chores.peek(); chore != null; chore = chores.peek()) {
            chore.run();
            chores.remove();
        }
        place();
        List<Assignments.Unconfirmed> unconfirmed = assignments.unconfirmed();
        Set<Assignments.Unconfirmed> open = new HashSet<>(unconfirmed);
        attempts.values().removeIf(attempt -> !open.contains(attempt.run()));
        unconfirmed.forEach(run -> links.find(run.channel()).ifPresent(link -> pursue(run, link.epoch())));
    }

    /** Sends a person's command, once. One that cannot be sent is refused at once; otherwise a reply may never come. */
    public void command(Errand errand, Consumer<Reply> onReply) {
        if (errand.kind() == Command.Kind.START) {
            onReply.accept(new Reply(0, false, "a run is started by submitting it to the queue"));
            return;
        }
        forestall(errand);
        long epoch = links.find(errand.channel()).map(Links.Link::epoch).orElse(-1L);
        boolean sent = dispatcher.send(errand, epoch, null, reply -> {
            if (reply.accepted() && errand.kind() == Command.Kind.STOP) {
                chores.add(() -> assignments.confirmStop(errand.runId(), errand.channel()));
            }
            onReply.accept(reply);
        });
        if (!sent) {
            onReply.accept(errand.notConnected());
        }
    }

    /** For a stop: whether or not it is delivered, a run not known to have started is sent no further start. */
    public void forestall(Errand errand) {
        if (errand.kind() != Command.Kind.STOP) {
            return;
        }
        synchronized (stopping) {
            stopping.add(errand.runId());
            chores.add(() -> {
                assignments.requestStop(errand.runId(), errand.channel());
                synchronized (stopping) {
                    stopping.remove(errand.runId());
                }
            });
        }
    }

    public void replied(String channel, Reply reply) {
        dispatcher.replied(channel, reply);
    }

    /** Runs the action in a step, once the database holds all that commands and replies have brought so far. */
    public void whenRecorded(Runnable action) {
        chores.add(action);
    }

    private void place() {
        long nowMicros = clock.monotonicMicros();
        busyChannels.values().removeIf(busy -> nowMicros >= busy.untilMicros());
        Map<String, Long> firstOfCell = new HashMap<>();
        Map<Long, String> changedReasons = new LinkedHashMap<>();
        for (Assignments.Waiting run : assignments.waiting()) {
            Long earlier = firstOfCell.putIfAbsent(run.cellId(), run.runId());
            Optional<String> reason = earlier == null
                    ? assignOrExplain(run, nowMicros)
                    : Optional.of("run " + earlier + " of this cell comes first");
            reason.filter(text -> !text.equals(run.reason())).ifPresent(text -> changedReasons.put(run.runId(), text));
        }
        if (!changedReasons.isEmpty()) {
            assignments.explain(changedReasons);
        }
    }

    private Optional<String> assignOrExplain(Assignments.Waiting run, long nowMicros) {
        Assignments.Holder holder = run.holder();
        if (holder == null) {
            return Optional.of("cell " + run.cellId() + " is on no channel; load it on one");
        }
        Long seatEpoch = holder.seatEpoch();
        Optional<Links.Link> link =
                links.find(holder.channel()).filter(ours -> Objects.equals(ours.epoch(), seatEpoch));
        if (seatEpoch != null && link.isEmpty()) {
            // The node that holds the channel decides, and explains.
            return Optional.empty();
        }
        Optional<String> obstacle = Placement.obstacle(run, holder, link, nowMicros)
                .or(() ->
                        Optional.ofNullable(busyChannels.get(holder.channel())).map(Busy::reason));
        if (obstacle.isEmpty()) {
            assignments.assign(run.runId(), holder.channel(), link.orElseThrow().epoch());
        }
        return obstacle;
    }

    private void pursue(Assignments.Unconfirmed run, long seatEpoch) {
        long nowMicros = clock.monotonicMicros();
        long patienceMicros = FIRST_RESEND_MICROS;
        Attempt last = attempts.get(run.runId());
        if (last != null && last.seatEpoch() == seatEpoch) {
            if (nowMicros < last.resendAtMicros()) {
                return;
            }
            patienceMicros = Math.min(2 * last.patienceMicros(), LONGEST_RESEND_MICROS);
        }
        Attempt attempt = new Attempt(run, seatEpoch, patienceMicros, nowMicros + patienceMicros);
        // Read after the seat's epoch, so that no other node can change the run before this start is answered.
        Assignment assignment = assignments.assignment(run.runId(), run.epoch()).orElse(null);
        if (assignment == null && !run.stopRequested()) {
            return;
        }
        Command.Kind kind = assignment == null ? Command.Kind.STOP : Command.Kind.START;
        synchronized (stopping) {
            if (!stopping.contains(run.runId())) {
                attempts.put(run.runId(), attempt);
                dispatcher.send(
                        new Errand(run.channel(), kind, run.runId(), nowMicros + START_WITHIN_MICROS),
                        seatEpoch,
                        assignment,
                        reply -> chores.add(() -> settle(attempt, reply)));
            }
        }
    }

    /** Only the latest attempt's reply counts: a channel that refused one start may accept the repeat behind it. */
    private void settle(Attempt attempt, Reply reply) {
        Assignments.Unconfirmed run = attempt.run();
        if (!attempt.equals(attempts.get(run.runId()))) {
            return;
        }
        if (reply.accepted()) {
            if (run.stopRequested()) {
                assignments.confirmStop(run.runId(), run.channel());
            }
            attempts.put(run.runId(), new Attempt(run, attempt.seatEpoch(), attempt.patienceMicros(), Long.MAX_VALUE));
        } else if (!run.stopRequested()) {
            refused(run, attempt.seatEpoch(), reply.reason());
        }
    }

    private void refused(Assignments.Unconfirmed run, long seatEpoch, String reason) {
        if (reason.startsWith("busy")) {
            String waiting = "channel " + run.channel() + " is " + reason;
            assignments.requeue(run.runId(), run.epoch(), seatEpoch, waiting);
            busyChannels.put(run.channel(), new Busy(waiting, clock.monotonicMicros() + BUSY_PAUSE_MICROS));
        } else {
            assignments.fail(run.runId(), run.epoch(), seatEpoch, reason);
        }
    }
}
