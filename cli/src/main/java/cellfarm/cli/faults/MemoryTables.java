package cellfarm.cli.faults;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.Demands;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.schema.ingest.RecordSink;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.ingest.RunProgress;
import cellfarm.schema.queue.Assignments;
import cellfarm.schema.queue.Mailbox;
import cellfarm.schema.queue.Seat;
import cellfarm.schema.queue.Seats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL holds, in memory. Each call is one transaction; the rules for seats and records are the real ones. */
final class MemoryTables implements Seats, Assignments, Mailbox {
    private static final long NODE_LIVES_MICROS = 5 * World.SECOND_MICROS;

    /** A row of {@code runs}, with its records. */
    static final class Run {
        final Assignment submitted;
        final String channel;
        final List<RunRecord> records = new ArrayList<>();
        RunState state = RunState.QUEUED;
        long epoch;
        boolean stopRequested;

        Run(Assignment submitted, String channel) {
            this.submitted = submitted;
            this.channel = channel;
        }

        boolean isActive() {
            return state != RunState.QUEUED && !state.hasEnded();
        }
    }

    private record Taken(UUID node, long epoch, Hello hello, boolean isReleased) {}

    final Map<Long, Run> runs = new TreeMap<>();
    private final World world;
    private final Map<UUID, Long> seenMicros = new HashMap<>();
    private final Map<String, Taken> seats = new TreeMap<>();
    /** Here, a command's time is when it expires. */
    private final List<Posted> untaken = new ArrayList<>();

    private final Map<Long, Reply> answers = new HashMap<>();
    private long counter;

    MemoryTables(World world) {
        this.world = world;
    }

    List<RecordSink.Receipt> store(List<RecordSink.Delivery> deliveries, boolean commits) {
        Map<Long, RunProgress> progress = new TreeMap<>();
        runs.forEach((id, run) -> {
            if (run.state != RunState.QUEUED) {
                progress.put(id, new RunProgress(id, run.channel, run.state, "", run.records.size(), Totals.ZERO));
            }
        });
        List<RunRecord> wanted = new ArrayList<>();
        List<RecordSink.Receipt> receipts = deliveries.stream()
                .map(delivery -> RecordStore.sift(delivery, progress, wanted::add))
                .toList();
        if (commits) {
            wanted.forEach(record -> run(record.runId()).records.add(record));
            progress.forEach((id, after) -> run(id).state = after.state());
        }
        return receipts;
    }

    @Override
    public void renew(UUID node) {
        seenMicros.put(node, world.nowMicros());
    }

    @Override
    public long take(UUID node, Hello hello) {
        for (Hello.Channel channel : hello.channels()) {
            Taken before = seats.get(channel.name());
            if (before != null) {
                new Seat(
                                channel.name(),
                                before.hello().agent(),
                                before.hello().origin(),
                                liveEpoch(channel.name()) != null,
                                activeRunOn(channel.name()))
                        .checkClaim(hello);
            }
        }
        Taken seat = new Taken(node, ++counter, hello, false);
        hello.channels().forEach(channel -> seats.put(channel.name(), seat));
        return seat.epoch();
    }

    @Override
    public Map<String, Long> heldBy(UUID node) {
        return seats.entrySet().stream()
                .filter(seat ->
                        !seat.getValue().isReleased() && seat.getValue().node().equals(node))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, seat -> seat.getValue().epoch()));
    }

    @Override
    public void release(long epoch) {
        seats.replaceAll(
                (channel, seat) -> seat.epoch() == epoch ? new Taken(seat.node(), epoch, seat.hello(), true) : seat);
    }

    @Override
    public List<Waiting> waiting() {
        return runs.values().stream()
                .filter(run -> run.state == RunState.QUEUED)
                .map(run -> new Waiting(
                        run.submitted.runId(),
                        run.channel,
                        new Demands(0, 0, 0),
                        null,
                        "",
                        new Holder(
                                run.channel,
                                Amplifier.CAPABILITIES,
                                activeRunOn(run.channel),
                                null,
                                liveEpoch(run.channel))))
                .toList();
    }

    @Override
    public void explain(Map<Long, String> reasons) {
        // Nothing in the simulation reads them.
    }

    @Override
    public boolean assign(long runId, String channel, long seatEpoch) {
        Run run = run(runId);
        boolean assigns = run.state == RunState.QUEUED && activeRunOn(channel) == null && isSeated(channel, seatEpoch);
        if (assigns) {
            run.state = RunState.ASSIGNED;
            run.epoch = ++counter;
        }
        return assigns;
    }

    @Override
    public List<Unconfirmed> unconfirmed() {
        return runs.values().stream()
                .filter(run -> run.isActive() && (run.state == RunState.ASSIGNED || run.stopRequested))
                .map(run -> new Unconfirmed(run.submitted.runId(), run.channel, run.epoch, run.stopRequested))
                .toList();
    }

    @Override
    public Optional<Assignment> assignment(long runId, long epoch) {
        return assigned(runId)
                .filter(run -> run.epoch == epoch && !run.stopRequested)
                .map(run -> new Assignment(
                        runId, epoch, run.channel, run.submitted.cellType(), run.submitted.regime(), null));
    }

    @Override
    public void requeue(long runId, long epoch, long seatEpoch, String reason) {
        assigned(runId)
                .filter(run -> run.epoch == epoch && isSeated(run.channel, seatEpoch))
                .ifPresent(run -> run.state = run.stopRequested ? RunState.STOPPED : RunState.QUEUED);
    }

    @Override
    public void fail(long runId, long epoch, long seatEpoch, String reason) {
        assigned(runId)
                .filter(run -> run.epoch == epoch && isSeated(run.channel, seatEpoch))
                .ifPresent(run -> {
                    world.tell("run " + runId + " failed: " + reason);
                    run.state = RunState.FAILED;
                });
    }

    @Override
    public void requestStop(long runId, String channel) {
        Run run = run(runId);
        run.state = run.state == RunState.QUEUED ? RunState.STOPPED : run.state;
        run.stopRequested |= run.state == RunState.ASSIGNED;
    }

    @Override
    public void confirmStop(long runId, String channel) {
        assigned(runId).ifPresent(run -> run.state = RunState.STOPPED);
    }

    @Override
    public long nowMicros() {
        return world.nowMicros();
    }

    @Override
    public Optional<Long> post(String channel, Command.Kind kind, long runId, long expiresMicros) {
        if (liveEpoch(channel) == null) {
            return Optional.empty();
        }
        untaken.add(new Posted(++counter, channel, kind, runId, expiresMicros));
        return Optional.of(counter);
    }

    @Override
    public List<Posted> take(UUID node) {
        untaken.removeIf(posted -> posted.leftMicros() <= nowMicros());
        List<Posted> mine = untaken.stream()
                .filter(posted -> heldBy(node).containsKey(posted.channel()))
                .toList();
        untaken.removeAll(mine);
        return mine.stream()
                .map(posted -> new Posted(
                        posted.id(),
                        posted.channel(),
                        posted.kind(),
                        posted.runId(),
                        posted.leftMicros() - nowMicros()))
                .toList();
    }

    @Override
    public void answer(long id, Reply reply) {
        answers.put(id, reply);
    }

    @Override
    public Optional<Reply> answerTo(long id) {
        return Optional.ofNullable(answers.get(id));
    }

    @Nullable
    Long activeRunOn(String channel) {
        return runs.values().stream()
                .filter(run -> run.channel.equals(channel) && run.isActive())
                .map(run -> run.submitted.runId())
                .findFirst()
                .orElse(null);
    }

    private Run run(long id) {
        return Objects.requireNonNull(runs.get(id));
    }

    private Optional<Run> assigned(long runId) {
        return Optional.of(run(runId)).filter(run -> run.state == RunState.ASSIGNED);
    }

    private boolean isSeated(String channel, long epoch) {
        Taken seat = seats.get(channel);
        return seat != null && seat.epoch() == epoch;
    }

    private @Nullable Long liveEpoch(String channel) {
        Taken seat = seats.get(channel);
        return seat == null
                        || seat.isReleased()
                        || nowMicros() - seenMicros.getOrDefault(seat.node(), -NODE_LIVES_MICROS) >= NODE_LIVES_MICROS
                ? null
                : seat.epoch();
    }
}
