package cellfarm.schema.spectra;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Scale;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Stored;
import cellfarm.schema.ingest.ImportedRun;
import cellfarm.schema.results.StepResults;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A spectrum as an analyser's file gave it, with whichever of its conditions are known. */
public record ImportedSpectrum(
        String name,
        @Nullable Double voltageV,
        @Nullable Double temperatureC,
        @Nullable Double socPct,
        List<StepResults.Point> points) {
    private static final long STEP_MICROS = 1_000_000;
    private static final Scale NO_SCALE = new Scale(1, 0);

    /** Empty for a step that was measured here. */
    public static Optional<ImportedSpectrum> of(Handle sql, long runId, int stepCount) {
        return sql.select("SELECT spectrum FROM imported_spectra WHERE run_id = ? AND step_count = ?", runId, stepCount)
                .mapTo(String.class)
                .findOne()
                .map(json -> Json.read(json, ImportedSpectrum.class));
    }

    /** Fills the run with a step for each spectrum, a second apart so that they keep their order, and ends it. */
    public static void store(Handle sql, ImportedRun run, Instant startedAt, List<ImportedSpectrum> spectra) {
        run.add(run.reserve(), new RunEvent.Started(0, startedAt, new Calibration(NO_SCALE, NO_SCALE, NO_SCALE, 0)));
        int step = 0;
        for (ImportedSpectrum spectrum : spectra) {
            long startMicros = step++ * STEP_MICROS;
            run.add(
                    run.reserve(),
                    new RunEvent.StepStarted(
                            startMicros, step, 0, StepType.IMPEDANCE, 0, spectrum.name(), "", Totals.ZERO));
            run.add(
                    run.reserve(),
                    new RunEvent.StepEnded(
                            startMicros + STEP_MICROS,
                            step,
                            "complete",
                            Objects.requireNonNullElse(spectrum.voltageV(), 0.0),
                            0,
                            Totals.ZERO));
            sql.execute(
                    "INSERT INTO imported_spectra VALUES (?, ?, CAST(? AS jsonb))",
                    run.id(),
                    step,
                    Stored.json(spectrum));
        }
        run.add(run.reserve(), new RunEvent.StateChanged(step * STEP_MICROS, RunState.FINISHED, "", Totals.ZERO));
        run.finish();
        sql.execute("UPDATE steps SET end_voltage_v = nullif(end_voltage_v, 0) WHERE run_id = ?", run.id());
        // Without samples there is no cycle to close and no charge to follow.
        sql.execute("DELETE FROM jobs WHERE run_id = ? AND kind = 'run'", run.id());
        sql.execute("DELETE FROM soc_filters WHERE run_id = ?", run.id());
    }

    /** Gives the row of spectra that was just written this one's voltage, which may be unknown. */
    public void noteVoltage(Handle sql, long runId, int stepCount) {
        sql.createUpdate("UPDATE spectra SET voltage_v = ? WHERE run_id = ? AND step_count = ?")
                .bind(0, voltageV)
                .bind(1, runId)
                .bind(2, stepCount)
                .execute();
    }
}
