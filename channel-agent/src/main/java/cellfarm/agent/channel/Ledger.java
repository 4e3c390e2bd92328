package cellfarm.agent.channel;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.Fingerprint;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Json;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A channel's memory across restarts, and its way to the journal. */
final class Ledger {
    private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);

    long lastEpoch;
    long lastRunId;
    long stoppedRunId;

    @Nullable
    String trip;

    private final Journal journal;
    private final Checkpoint.@Nullable Run recovered;

    Ledger(Journal journal) {
        this.journal = journal;
        Checkpoint checkpoint =
                journal.recoveredCheckpoint().map(Checkpoint::read).orElse(Checkpoint.NEW);
        lastEpoch = checkpoint.lastEpoch();
        lastRunId = checkpoint.lastRunId();
        stoppedRunId = checkpoint.stoppedRunId();
        trip = checkpoint.trip();
        recovered = checkpoint.run();
    }

    /** The run that was under way when the last agent ended. One whose regime cannot be read again is failed. */
    @Nullable
    ActiveRun recover(Instrument instrument, Clock clock, Recovery recovery) {
        if (recovered == null) {
            return null;
        }
        try {
            Assignment assignment = Json.read(journal.keptAssignment(), Assignment.class);
            if (assignment.runId() != recovered.recorder().runId()) {
                throw new IOException("it is another run's");
            }
            Plan plan = new Plan(
                    RegimeReader.read(assignment.regime(), assignment.cellType()),
                    assignment.cellType(),
                    instrument.capabilities());
            return ActiveRun.restore(recovered, plan, instrument, clock, recovery);
        } catch (IOException | RuntimeException e) {
            fail(recovered, "the run's regime cannot be read again after a restart: " + e.getMessage());
            return null;
        }
    }

    /** Why the assignment could not be kept, or null. */
    @Nullable
    String keep(Assignment assignment) {
        try {
            journal.awaitDurable();
            journal.keepAssignment(Json.toBytes(assignment));
            return null;
        } catch (IOException e) {
            return "the journal cannot be written: " + e.getMessage();
        }
    }

    @Nullable
    String trouble() {
        return journal.trouble().orElse(null);
    }

    void commit(@Nullable ActiveRun run) {
        commit(run == null ? List.of() : run.recorder().takeRecords(), run == null ? null : run.save());
    }

    void commit(List<RunRecord> records, Checkpoint.@Nullable Run run) {
        journal.commit(
                records,
                Json.toBytes(new Checkpoint(Checkpoint.VERSION, lastEpoch, lastRunId, stoppedRunId, trip, run)));
    }

    /** Waits for the disk, so only with the output off. Returns why it failed, or null. */
    @Nullable
    String sync() {
        try {
            journal.awaitDurable();
            return null;
        } catch (IOException e) {
            LOG.debug("The journal is not durable", e);
            return String.valueOf(e.getMessage());
        }
    }

    private void fail(Checkpoint.Run run, String reason) {
        Recorder recorder = Recorder.restore(run.recorder(), run.recorder().calibration());
        long timeMicros = recorder.timeMicros();
        if (run.stepOpen()) {
            Fingerprint last = run.fingerprint();
            recorder.add(new RunEvent.StepEnded(
                    timeMicros,
                    run.progress().stepCount(),
                    "interrupted",
                    last.voltageV(),
                    last.currentA(),
                    recorder.totals()));
        }
        recorder.add(new RunEvent.StateChanged(timeMicros, RunState.FAILED, reason, recorder.totals()));
        commit(recorder.takeRecords(), null);
    }
}
