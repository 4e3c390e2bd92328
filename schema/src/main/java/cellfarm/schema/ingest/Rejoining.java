package cellfarm.schema.ingest;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Stored;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** Bridges the records that a restore has cost a run, so that its later ones can be stored. */
final class Rejoining {
    private static final String CAUSE = "lost in a restore from a backup";

    private record LastStep(int stepCount, boolean isOpen, long runTimeMicros) {}

    private final Handle sql;
    private final RunProgress run;
    private final RecordRows rows;

    Rejoining(Handle sql, RunProgress run, RecordRows rows) {
        this.sql = sql;
        this.run = run;
        this.rows = rows;
    }

    /**
     * Makes this the run's next record, if it is a chunk of the step that the backup left open, the start of a step or
     * the end of the run. Of any other, the step is not known.
     */
    boolean at(RunRecord record) {
        Entry entry;
        try {
            entry = Entry.read(record);
        } catch (IllegalArgumentException damaged) {
            return false;
        }
        return lastStep().filter(last -> at(entry, last)).isPresent();
    }

    private boolean at(Entry entry, LastStep last) {
        long sequence = entry.source().sequence();
        RunEvent event = entry instanceof Entry.Event told ? told.event() : null;
        if (entry instanceof Entry.Samples samples
                && last.isOpen()
                && samples.summary().stepCount() == last.stepCount()) {
            // The agent's totals run on through the gap, so the step's charge stays exact.
            addGap(sequence - 1, last, samples.summary().firstTimeMicros(), 0);
        } else if (event instanceof RunEvent.StepStarted step) {
            bridgeSteps(sequence, last, step.timeMicros(), step.totals());
            if (step.stepCount() > last.stepCount() + 1) {
                markCycleIncomplete(step, sequence - 1);
            }
        } else if (event instanceof RunEvent.StateChanged change
                && change.state().hasEnded()) {
            bridgeSteps(sequence, last, change.timeMicros(), change.totals());
        } else {
            return false;
        }
        if (run.state == RunState.PAUSED) {
            run.state = RunState.RUNNING;
            run.reason = "";
        }
        return true;
    }

    private void bridgeSteps(long nextSequence, LastStep last, long nextTimeMicros, Totals nextTotals) {
        if (last.isOpen()) {
            Optional<Chunk> chunk = sql.select(
                            "SELECT payload FROM chunks WHERE run_id = ? AND payload IS NOT NULL ORDER BY sequence DESC LIMIT 1",
                            run.runId)
                    .mapTo(byte[].class)
                    .findOne()
                    .flatMap(Rejoining::ifIntact);
            add(
                    run.storedSequence + 1,
                    new RunEvent.StepEnded(
                            last.runTimeMicros(),
                            last.stepCount(),
                            "interrupted",
                            chunk.map(found -> found.voltageV(found.size() - 1)).orElse(0.0),
                            chunk.map(found -> found.currentA(found.size() - 1)).orElse(0.0),
                            run.totals));
        }
        if (run.storedSequence < nextSequence - 1) {
            Totals inNoStep = nextTotals.minus(run.totals);
            addGap(nextSequence - 1, last, nextTimeMicros, inNoStep.chargeAh() + inNoStep.dischargeAh());
        }
    }

    /** A damaged chunk must not fail a transaction that holds other channels' records too. */
    private static Optional<Chunk> ifIntact(byte[] payload) {
        try {
            return Optional.of(ChunkCodec.decode(payload));
        } catch (IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private void addGap(long sequence, LastStep last, long toMicros, double uncertainAh) {
        if (sequence > run.storedSequence + 1) {
            sql.execute("INSERT INTO lost_records VALUES (?, ?, ?)", run.runId, run.storedSequence + 1, sequence - 1);
        }
        add(sequence, new RunEvent.Gap(toMicros, last.runTimeMicros(), CAUSE, uncertainAh));
    }

    /** An empty, interrupted step stands for the lost ones, so that what is left of the cycle is not taken for all of it. */
    private void markCycleIncomplete(RunEvent.StepStarted next, long sequence) {
        sql.createUpdate("""
                INSERT INTO steps (run_id, step_count, cycle, step_type, line, text, block, start_time_us, end_time_us,
                    first_sequence, last_sequence, totals_at_start, ended_by, charge_ah, discharge_ah, charge_wh, discharge_wh)
                VALUES (:run, :step, :cycle, 'profile', 0, :text, '', :time, :time,
                    :sequence, :sequence, CAST(:totals AS jsonb), 'interrupted', 0, 0, 0, 0)""")
                .bind("run", run.runId)
                .bind("step", next.stepCount() - 1)
                .bind("cycle", next.cycle())
                .bind("text", "Steps " + CAUSE)
                .bind("time", next.timeMicros())
                .bind("sequence", sequence)
                .bind("totals", Stored.json(next.totals()))
                .execute();
    }

    private void add(long sequence, RunEvent event) {
        Entry entry = new Entry.Event(
                new RunRecord(run.runId, sequence, RunRecord.Kind.EVENT, new byte[0]),
                event,
                Json.MAPPER.valueToTree(event));
        run.add(entry);
        rows.add(entry);
    }

    /** Empty for a run whose start the backup does not hold. */
    private Optional<LastStep> lastStep() {
        return sql.select("""
                        SELECT coalesce(s.step_count, 0), coalesce(s.is_open, false), r.test_time_us FROM runs r
                        LEFT JOIN LATERAL (SELECT step_count, last_sequence IS NULL AS is_open FROM steps
                            WHERE run_id = r.id ORDER BY step_count DESC LIMIT 1) s ON true
                        WHERE r.id = ? AND r.started_at IS NOT NULL""", run.runId)
                .map((row, context) -> new LastStep(row.getInt(1), row.getBoolean(2), row.getLong(3)))
                .findOne();
    }
}
