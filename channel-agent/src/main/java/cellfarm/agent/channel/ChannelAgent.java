package cellfarm.agent.channel;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.Progress;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.RestChecks;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one regime at a time on one cell, and needs no network to finish it or to keep the cell safe. One thread calls
 * {@link #step} over and over; other threads see only its {@link ChannelPort}.
 */
public final class ChannelAgent implements ChannelPort {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelAgent.class);
    private static final int INBOX_COMMANDS = 64;
    private static final long IDLE_LOOK_MICROS = 1_000_000;
    private static final long STATUS_MICROS = 100_000;

    private final String name;
    private final Instrument instrument;
    private final Journal journal;
    private final Clock clock;
    private final long commitPeriodMicros;
    private final BlockingQueue<Pending> inbox = new ArrayBlockingQueue<>(INBOX_COMMANDS);
    private volatile ChannelStatus status;
    private volatile Runnable onCommand = () -> {};
    private long lastEpoch;
    private long lastRunId;
    private long stoppedRunId;
    private @Nullable String trip;
    private @Nullable String disconnection = "not connected yet";
    private @Nullable ActiveRun run;
    private @Nullable Reading atRest;
    private long lookDueMicros;
    private long commitDueMicros;
    private long statusDueMicros;

    private record Pending(Command command, CompletableFuture<Reply> reply) {}

    /** At most {@code commitPeriodMicros} of the clock's time passes before a sample is handed to the journal. */
    public ChannelAgent(String name, Instrument instrument, Journal journal, Clock clock, long commitPeriodMicros) {
        this.name = name;
        this.instrument = instrument;
        this.journal = journal;
        this.clock = clock;
        this.commitPeriodMicros = commitPeriodMicros;
        Checkpoint checkpoint =
                journal.recoveredCheckpoint().map(Checkpoint::read).orElse(Checkpoint.NEW);
        lastEpoch = checkpoint.lastEpoch();
        lastRunId = checkpoint.lastRunId();
        stoppedRunId = checkpoint.stoppedRunId();
        trip = checkpoint.trip();
        status = currentStatus();
        if (checkpoint.run() != null) {
            closeInterrupted(checkpoint.run());
        }
    }

    @Override
    public ChannelStatus status() {
        return status;
    }

    @Override
    public CompletableFuture<Reply> submit(Command command) {
        Pending pending = new Pending(command, new CompletableFuture<>());
        if (inbox.offer(pending)) {
            onCommand.run();
        } else {
            pending.reply().complete(new Reply(command.id(), false, "busy: too many commands are waiting"));
        }
        return pending.reply();
    }

    /** Has a sleeping thread woken when a command arrives. */
    public void onCommand(Runnable wake) {
        onCommand = wake;
    }

    /** Connects, which halts the output, and takes a first look at the cell. */
    public void connect() throws IOException {
        instrument.connect();
        disconnection = null;
        look();
        status = currentStatus();
    }

    /** Does one piece of work. False when there was none, and the caller may sleep a little. */
    public boolean step() {
        Pending pending = inbox.poll();
        boolean wasRunning = run != null;
        try {
            if (pending != null) {
                obey(pending);
            } else if (run != null) {
                advance(run);
            } else if (disconnection != null) {
                connect();
            } else if (clock.monotonicMicros() >= lookDueMicros) {
                look();
            }
        } catch (IOException | RuntimeException failure) {
            onLost(failure);
        }
        if (run == null || pending != null || clock.monotonicMicros() >= statusDueMicros) {
            status = currentStatus();
            statusDueMicros = clock.monotonicMicros() + STATUS_MICROS;
        }
        return wasRunning || pending != null;
    }

    /** Halts the output, ends any run and lets go of the instrument. */
    public void shutDown() {
        try {
            stop("the agent was shut down");
        } catch (IOException | RuntimeException failure) {
            onLost(failure);
        }
        instrument.close();
        disconnection = "the agent was shut down";
        status = currentStatus();
    }

    private void obey(Pending pending) throws IOException {
        Command command = pending.command();
        String refusal = "the instrument was lost";
        try {
            refusal = switch (command.kind()) {
                case START -> start(Objects.requireNonNull(command.assignment(), "a start without an assignment"));
                case STOP -> stop(command.runId());
                case CLEAR -> clear();
                        default -> "this agent does not know the command";
            };
        } finally {
            status = currentStatus();
            pending.reply().complete(new Reply(command.id(), refusal == null, refusal == null ? "" : refusal));
        }
    }

    private @Nullable String start(Assignment assignment) throws IOException {
        if (assignment.runId() == lastRunId) {
            return null;
        }
        if (assignment.epoch() <= lastEpoch || assignment.runId() == stoppedRunId) {
            return "the assignment is out of date";
        }
        String busy = run != null
                ? "another run is under way"
                : trip != null
                        ? trip
                        : disconnection != null
                                ? disconnection
                                : journal.trouble().orElse(null);
        if (busy != null) {
            return "busy: " + busy;
        }
        lastEpoch = assignment.epoch();
        String refusal = begin(assignment);
        commit();
        journal.awaitDurable();
        return refusal;
    }

    private @Nullable String begin(Assignment assignment) throws IOException {
        CellType type = assignment.cellType();
        Regime regime;
        try {
            regime = RegimeReader.read(assignment.regime(), type);
        } catch (BadInputException e) {
            return e.getMessage();
        }
        Probe probe = look();
        String refusal = instrument
                .capabilities()
                .shortfall(Demands.of(regime, type))
                .orElseGet(() -> RestChecks.beforeStart(probe, type, regime.limits()));
        if (refusal == null) {
            Reading reading = probe.mean().orElseThrow();
            double capacityAh = Objects.requireNonNullElse(assignment.measuredCapacityAh(), type.capacityAh());
            Progress progress = Progress.start(regime, type.ocv().socAt(reading.voltageV()), capacityAh);
            Plan plan = new Plan(regime, type, instrument.capabilities().maxCurrentA());
            run = new ActiveRun(assignment.runId(), plan, progress, reading, instrument, clock);
            lastRunId = assignment.runId();
        }
        return refusal;
    }

    private @Nullable String stop(long runId) throws IOException {
        if (run != null && run.recorder().runId() == runId) {
            stop("stopped on request");
        } else if (runId == lastRunId) {
            return "the run has already ended";
        } else {
            stoppedRunId = runId;
            commit();
        }
        return null;
    }

    private void stop(String reason) throws IOException {
        if (run != null) {
            run.end(new Outcome(RunState.STOPPED, reason));
        }
        while (run != null) {
            advance(run);
        }
    }

    private @Nullable String clear() throws IOException {
        if (trip == null) {
            return null;
        }
        String doubt = disconnection != null ? disconnection : RestChecks.afterHalt(look());
        if (doubt == null) {
            trip = null;
            commit();
        }
        return doubt;
    }

    private void advance(ActiveRun active) throws IOException {
        Outcome outcome = active.step();
        if (outcome != null) {
            Probe probe = look();
            String doubt = RestChecks.afterHalt(probe);
            finish(active, doubt == null ? outcome : outcome.unconfirmed(doubt), probe);
        } else if (active.recorder().hasRecords() || clock.monotonicMicros() >= commitDueMicros) {
            commit();
            Optional<String> trouble = journal.trouble();
            if (trouble.isPresent()) {
                active.end(new Outcome(RunState.FAILED, trouble.get()));
            }
        }
    }

    private void finish(ActiveRun active, Outcome outcome, @Nullable Probe confirmation) {
        active.close(outcome, confirmation);
        run = null;
        if (outcome.state() == RunState.TRIPPED) {
            trip = outcome.reason();
            LOG.warn("{} tripped: {}", name, trip);
        }
        commit(active.recorder().takeRecords());
    }

    private void onLost(Exception failure) {
        String cause = failure instanceof IOException
                ? String.valueOf(failure.getMessage())
                : "a fault in cellfarm: " + failure;
        try {
            instrument.halt();
        } catch (IOException e) {
            LOG.debug("{}: the halt could not be sent", name, e);
        }
        instrument.close();
        if (!(failure instanceof IOException)) {
            LOG.error("{}: {}", name, cause, failure);
        } else if (disconnection == null) {
            LOG.warn("{}: {}", name, cause);
        }
        disconnection = cause;
        atRest = null;
        if (run != null) {
            finish(run, run.lost(cause), null);
        }
    }

    private void closeInterrupted(Checkpoint.Run interrupted) {
        Recorder recorder = Recorder.restore(interrupted.recorder());
        long timeMicros = recorder.timeMicros();
        if (interrupted.stepOpen()) {
            recorder.add(new RunEvent.StepEnded(
                    timeMicros,
                    interrupted.recorder().stepCount(),
                    "interrupted",
                    interrupted.voltageV(),
                    interrupted.currentA(),
                    recorder.totals()));
        }
        recorder.add(new RunEvent.StateChanged(
                timeMicros, RunState.FAILED, "the agent died during the run", recorder.totals()));
        commit(recorder.takeRecords());
    }

    private Probe look() throws IOException {
        Probe probe = Probe.take(instrument);
        atRest = probe.mean().orElse(null);
        lookDueMicros = clock.monotonicMicros() + IDLE_LOOK_MICROS;
        return probe;
    }

    private void commit() {
        commit(run == null ? List.of() : run.recorder().takeRecords());
    }

    private void commit(List<RunRecord> records) {
        Checkpoint.Run state = run == null
                ? null
                : new Checkpoint.Run(
                        run.recorder().state(),
                        run.isStepOpen(),
                        run.lastReading().voltageV(),
                        run.lastReading().currentA());
        journal.commit(
                records,
                Json.toBytes(new Checkpoint(Checkpoint.VERSION, lastEpoch, lastRunId, stoppedRunId, trip, state)));
        commitDueMicros = clock.monotonicMicros() + commitPeriodMicros;
    }

    private ChannelStatus currentStatus() {
        Reading reading = run != null ? run.lastReading() : atRest;
        ChannelStatus.State state = run != null
                ? ChannelStatus.State.RUNNING
                : trip != null
                        ? ChannelStatus.State.TRIPPED
                        : disconnection != null ? ChannelStatus.State.DISCONNECTED : ChannelStatus.State.IDLE;
        return new ChannelStatus(
                name,
                state,
                trip != null ? trip : Objects.requireNonNullElse(disconnection, ""),
                reading == null ? null : reading.voltageV(),
                reading == null ? null : reading.currentA(),
                reading == null ? null : reading.hottestC(),
                run == null ? null : run.status());
    }
}
