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
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Gives queued runs to channels, and repeats each start until it is answered.
 *
 * <p>One thread calls {@link #step}, which alone touches the database. The other methods are for any thread and never
 * block, so a stop goes out also while the database is away. A step may fail at any point: the next carries on.
 */
public final class Scheduler {
    private static final long FIRST_RESEND_MICROS = 1_000_000;
    private static final long LONGEST_RESEND_MICROS = 32_000_000;
    private static final long BUSY_PAUSE_MICROS = 1_000_000;

    /** The latest command sent for an unconfirmed run. */
    private record Attempt(Assignments.Unconfirmed run, long connection, long patienceMicros, long resendAtMicros) {}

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
        attempts.values().removeIf(attempt -> !unconfirmed.contains(attempt.run()));
        unconfirmed.forEach(run -> links.find(run.channel()).ifPresent(link -> pursue(run, link.connection())));
    }

    /** Sends a person's command, once. One that cannot be sent is refused at once; otherwise a reply may never come. */
    public void command(String channel, Command.Kind kind, long runId, Consumer<Reply> onReply) {
        if (kind == Command.Kind.START) {
            onReply.accept(new Reply(0, false, "a run is started by submitting it to the queue"));
            return;
        }
        boolean sent = kind == Command.Kind.STOP
                ? stop(channel, runId, onReply)
                : dispatcher.send(channel, kind, runId, null, onReply);
        if (!sent) {
            onReply.accept(new Reply(0, false, "channel " + channel + " is not connected"));
        }
    }

    public void replied(String channel, Reply reply) {
        dispatcher.replied(channel, reply);
    }

    /** Runs the action in a step, once the database holds all that commands and replies have brought so far. */
    public void whenRecorded(Runnable action) {
        chores.add(action);
    }

    private boolean stop(String channel, long runId, Consumer<Reply> onReply) {
        synchronized (stopping) {
            stopping.add(runId);
            chores.add(() -> {
                assignments.requestStop(runId, channel);
                synchronized (stopping) {
                    stopping.remove(runId);
                }
            });
        }
        return dispatcher.send(channel, Command.Kind.STOP, runId, null, reply -> {
            if (reply.accepted()) {
                chores.add(() -> assignments.confirmStop(runId, channel));
            }
            onReply.accept(reply);
        });
    }

    private void place() {
        long nowMicros = clock.monotonicMicros();
        busyChannels.values().removeIf(busy -> nowMicros >= busy.untilMicros());
        Map<String, Long> oldestOfCell = new HashMap<>();
        Map<Long, String> changedReasons = new LinkedHashMap<>();
        for (Assignments.Waiting run : assignments.waiting()) {
            Long earlier = oldestOfCell.putIfAbsent(run.cellId(), run.runId());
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
        Optional<String> obstacle = Placement.obstacle(run.demands(), holder, links, nowMicros)
                .or(() ->
                        Optional.ofNullable(busyChannels.get(holder.channel())).map(Busy::reason));
        if (obstacle.isEmpty()) {
            assignments.assign(run.runId(), holder.channel());
        }
        return obstacle;
    }

    private void pursue(Assignments.Unconfirmed run, long connection) {
        long nowMicros = clock.monotonicMicros();
        long patienceMicros = FIRST_RESEND_MICROS;
        Attempt last = attempts.get(run.runId());
        if (last != null && last.connection() == connection) {
            if (nowMicros < last.resendAtMicros()) {
                return;
            }
            patienceMicros = Math.min(2 * last.patienceMicros(), LONGEST_RESEND_MICROS);
        }
        Attempt attempt = new Attempt(run, connection, patienceMicros, nowMicros + patienceMicros);
        Assignment assignment = run.stopRequested() ? null : assignments.assignment(run.runId());
        Command.Kind kind = assignment == null ? Command.Kind.STOP : Command.Kind.START;
        synchronized (stopping) {
            if (!stopping.contains(run.runId())) {
                attempts.put(run.runId(), attempt);
                dispatcher.send(
                        run.channel(),
                        kind,
                        run.runId(),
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
            attempts.put(run.runId(), new Attempt(run, attempt.connection(), attempt.patienceMicros(), Long.MAX_VALUE));
        } else if (!run.stopRequested()) {
            refused(run, reply.reason());
        }
    }

    private void refused(Assignments.Unconfirmed run, String reason) {
        if (reason.startsWith("busy")) {
            String waiting = "channel " + run.channel() + " is " + reason;
            assignments.requeue(run.runId(), run.epoch(), waiting);
            busyChannels.put(run.channel(), new Busy(waiting, clock.monotonicMicros() + BUSY_PAUSE_MICROS));
        } else {
            assignments.fail(run.runId(), run.epoch(), reason);
        }
    }
}
