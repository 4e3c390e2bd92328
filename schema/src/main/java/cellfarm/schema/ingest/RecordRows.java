package cellfarm.schema.ingest;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.ChunkSummary;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Stored;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The rows of one transaction, gathered into one batch for each statement. */
final class RecordRows {
    /** In the order they run: a step is inserted before it is ended. */
    private enum Write {
        EVENT("INSERT INTO run_events (run_id, sequence, time_us, type, event) VALUES (?, ?, ?, ?, CAST(? AS jsonb))"),
        STEP_START("""
                INSERT INTO steps (run_id, step_count, cycle, step_type, line, text, block, start_time_us,
                    first_sequence, totals_at_start)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, CAST(? AS jsonb)) ON CONFLICT DO NOTHING"""),
        STEP_END("""
                UPDATE steps SET end_time_us = ?, last_sequence = ?, ended_by = ?, end_voltage_v = ?, end_current_a = ?,
                    charge_ah = ? - CAST(totals_at_start ->> 'charge_ah' AS float8),
                    discharge_ah = ? - CAST(totals_at_start ->> 'discharge_ah' AS float8),
                    charge_wh = ? - CAST(totals_at_start ->> 'charge_wh' AS float8),
                    discharge_wh = ? - CAST(totals_at_start ->> 'discharge_wh' AS float8)
                WHERE run_id = ? AND step_count = ?"""),
        WHOLE_STEP("""
                INSERT INTO steps (run_id, step_count, cycle, step_type, line, text, block, start_time_us,
                    first_sequence, totals_at_start, end_time_us, last_sequence, ended_by, end_voltage_v, end_current_a,
                    charge_ah, discharge_ah, charge_wh, discharge_wh)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, CAST(? AS jsonb), ?, ?, ?, ?, ?, ?, ?, ?, ?)"""),
        JOB("INSERT INTO jobs (run_id, kind, step_count) VALUES (?, ?, ?) ON CONFLICT DO NOTHING"),
        RUN_START("UPDATE runs SET started_at = ?, calibration = CAST(? AS jsonb) WHERE id = ?"),
        SOC_FILTER("INSERT INTO soc_filters (run_id) VALUES (?) ON CONFLICT DO NOTHING"),
        // Not now(): the last record may have waited in a journal for days.
        RUN_END("""
                UPDATE runs SET ended_at = coalesce(started_at + test_time_us * interval '1 microsecond', now())
                WHERE id = ?""");

        private final String sql;

        Write(String sql) {
            this.sql = sql;
        }
    }

    private static final int SMALLEST_GROUP = 16;

    /** Few enough that the next are decoded while PostgreSQL writes these. */
    private static final int ENTRIES_A_WRITE = 200;

    private final Handle sql;
    private final Columns chunks = new Columns("""
            INSERT INTO chunks (run_id, sequence, first_time_us, last_time_us, step_count, samples,
                min_voltage_v, max_voltage_v, mean_voltage_v, min_current_a, max_current_a, mean_current_a,
                min_temperature_c, max_temperature_c, mean_temperature_c, payload)
            SELECT * FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,
                CAST(? AS real[]), CAST(? AS real[]), CAST(? AS real[]), ?)""");
    private final Columns runs = new Columns("""
            UPDATE runs SET state = now.state, reason = now.reason, stored_sequence = now.sequence,
                samples = runs.samples + now.samples, gaps = runs.gaps + now.gaps,
                test_time_us = greatest(runs.test_time_us, now.time_us), charge_ah = now.charge_ah,
                discharge_ah = now.discharge_ah, charge_wh = now.charge_wh, discharge_wh = now.discharge_wh
            FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                now (state, reason, sequence, samples, gaps, time_us, charge_ah, discharge_ah, charge_wh, discharge_wh, id)
            WHERE runs.id = now.id""");
    private long entries;
    /** By run, the last sequence that completes a group of chunks. */
    private final Map<Long, Long> groupEnds = new TreeMap<>();

    private final Map<Write, PreparedBatch> batches = new EnumMap<>(Write.class);

    RecordRows(Handle sql) {
        this.sql = sql;
    }

    void add(Entry entry) {
        if (entry instanceof Entry.Samples samples) {
            addChunk(samples.source(), samples.summary());
        } else if (entry instanceof Entry.Event event) {
            addEvent(event);
            changeStep(event);
        }
        count(entry);
    }

    /**
     * A new step's start and end, as one row. Ending a step means finding it, and for a run that its statistics do not know,
     * PostgreSQL may go through all the run's steps each time.
     */
    void addStep(Entry.Event start, Entry.Event end) {
        RunEvent.StepStarted started = (RunEvent.StepStarted) start.event();
        RunEvent.StepEnded ended = (RunEvent.StepEnded) end.event();
        addEvent(start);
        addEvent(end);
        batch(Write.WHOLE_STEP)
                .add(Stream.concat(
                                startColumns(start.source(), started),
                                endColumns(end.source(), ended, started.totals()))
                        .toArray());
        batch(Write.JOB).add(end.source().runId(), "step", ended.stepCount());
        count(start);
        count(end);
    }

    private void count(Entry entry) {
        if (entry.source().sequence() % SMALLEST_GROUP == 0) {
            groupEnds.merge(entry.source().runId(), entry.source().sequence(), Math::max);
        }
        if (++entries % ENTRIES_A_WRITE == 0) {
            write();
        }
    }

    void add(RunProgress run) {
        RunEvent.Started started = run.started;
        if (started != null) {
            batch(Write.RUN_START).add(started.startedAt(), Stored.json(started.calibration()), run.runId);
            batch(Write.SOC_FILTER).add(run.runId);
        }
        runs.add(
                Json.nameOf(run.state),
                Stored.text(run.reason),
                run.storedSequence,
                run.addedSamples,
                run.addedGaps,
                run.testTimeMicros,
                run.totals.chargeAh(),
                run.totals.dischargeAh(),
                run.totals.chargeWh(),
                run.totals.dischargeWh(),
                run.runId);
        if (run.ended) {
            batch(Write.RUN_END).add(run.runId);
            batch(Write.JOB).add(run.runId, "run", 0);
        }
    }

    void write() {
        chunks.write(sql);
        // Before the batches, which work out the end of a run from its time.
        runs.write(sql);
        for (PreparedBatch batch : batches.values()) {
            try (batch) {
                batch.execute();
            }
        }
        batches.clear();
        if (!groupEnds.isEmpty()) {
            sql.createQuery(
                            "SELECT count(group_chunks(run, sequence)) FROM unnest(:runs, :sequences) ends (run, sequence)")
                    .bindArray("runs", Long.class, groupEnds.keySet())
                    .bindArray("sequences", Long.class, groupEnds.values())
                    .mapTo(Long.class)
                    .one();
            groupEnds.clear();
        }
    }

    private void addChunk(RunRecord record, ChunkSummary summary) {
        ChunkSummary.Range voltageV = summary.voltageV();
        ChunkSummary.Range currentA = summary.currentA();
        ChunkSummary.Range temperatureC = summary.temperatureC();
        chunks.add(
                record.runId(),
                record.sequence(),
                summary.firstTimeMicros(),
                summary.lastTimeMicros(),
                summary.stepCount(),
                summary.samples(),
                (float) voltageV.min(),
                (float) voltageV.max(),
                (float) voltageV.mean(),
                (float) currentA.min(),
                (float) currentA.max(),
                (float) currentA.mean(),
                temperatureC == null ? null : (float) temperatureC.min(),
                temperatureC == null ? null : (float) temperatureC.max(),
                temperatureC == null ? null : (float) temperatureC.mean(),
                record.payload());
    }

    private void addEvent(Entry.Event entry) {
        batch(Write.EVENT)
                .add(
                        entry.source().runId(),
                        entry.source().sequence(),
                        entry.event().timeMicros(),
                        entry.json().path("type").asText(),
                        Stored.json(entry.json()));
    }

    private void changeStep(Entry.Event entry) {
        long runId = entry.source().runId();
        if (entry.event() instanceof RunEvent.StepStarted step) {
            batch(Write.STEP_START).add(startColumns(entry.source(), step).toArray());
        } else if (entry.event() instanceof RunEvent.StepEnded step) {
            batch(Write.STEP_END)
                    .add(Stream.concat(
                                    endColumns(entry.source(), step, Totals.ZERO), Stream.of(runId, step.stepCount()))
                            .toArray());
            batch(Write.JOB).add(runId, "step", step.stepCount());
        }
    }

    private static Stream<Object> startColumns(RunRecord record, RunEvent.StepStarted step) {
        return Stream.of(
                record.runId(),
                step.stepCount(),
                step.cycle(),
                Json.nameOf(step.stepType()),
                step.line(),
                Stored.text(step.text()),
                Stored.text(step.block()),
                step.timeMicros(),
                record.sequence(),
                Stored.json(step.totals()));
    }

    private static Stream<Object> endColumns(RunRecord record, RunEvent.StepEnded step, Totals since) {
        Totals totals = step.totals();
        return Stream.of(
                step.timeMicros(),
                record.sequence(),
                Stored.text(step.endedBy()),
                step.voltageV(),
                step.currentA(),
                totals.chargeAh() - since.chargeAh(),
                totals.dischargeAh() - since.dischargeAh(),
                totals.chargeWh() - since.chargeWh(),
                totals.dischargeWh() - since.dischargeWh());
    }

    private PreparedBatch batch(Write write) {
        return batches.computeIfAbsent(write, key -> sql.prepareBatch(key.sql).attachToHandleForCleanup());
    }
}
