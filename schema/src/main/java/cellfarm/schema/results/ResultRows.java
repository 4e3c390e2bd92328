package cellfarm.schema.results;

import java.sql.Types;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Writes one step's results inside a transaction. */
final class ResultRows {
    private final Handle handle;
    private final Job job;

    ResultRows(Handle handle, Job job) {
        this.handle = handle;
        this.job = job;
    }

    void replaceWith(StepResults results) {
        handle.execute("DELETE FROM indicators WHERE run_id = ? AND step_count = ?", job.runId(), job.stepCount());
        handle.execute("DELETE FROM spectra WHERE run_id = ? AND step_count = ?", job.runId(), job.stepCount());
        results.indicators().forEach(this::insertIndicator);
        results.spectrum().ifPresent(this::insertSpectrum);
        results.ownRows().forEach(rows -> rows.replace(handle));
    }

    private void insertIndicator(StepResults.Indicator indicator) {
        handle.createUpdate("""
                        INSERT INTO indicators (run_id, step_count, name, value, sigma,
                                                method, method_version, first_sequence, last_sequence)
                        VALUES (:runId, :stepCount, :name, :value, :sigma,
                                :method, :methodVersion, :firstSequence, :lastSequence)""")
                .bindMethods(job)
                .bindMethods(indicator)
                .bindMethods(indicator.provenance())
                .execute();
    }

    private void insertSpectrum(StepResults.Spectrum spectrum) {
        handle.createUpdate("""
                        INSERT INTO spectra (run_id, step_count, voltage_v, temperature_c, soc_pct, warnings,
                                             method, method_version, first_sequence, last_sequence)
                        VALUES (:runId, :stepCount, :voltage, :temperature, :soc, :warnings,
                                :method, :methodVersion, :firstSequence, :lastSequence)""")
                .bindMethods(job)
                .bindMethods(spectrum.provenance())
                .bind("voltage", spectrum.voltageV())
                .bindBySqlType("temperature", spectrum.temperatureC(), Types.DOUBLE)
                .bindBySqlType("soc", spectrum.socPct(), Types.DOUBLE)
                .bindArray("warnings", String.class, spectrum.warnings())
                .execute();
        try (PreparedBatch batch = handle.prepareBatch("""
                INSERT INTO spectrum_points (run_id, step_count, point,
                                             frequency_hz, real_ohm, imag_ohm, sigma_ohm, undersampled)
                VALUES (:runId, :stepCount, :point, :frequencyHz, :realOhm, :imagOhm, :sigmaOhm, :undersampled)""")) {
            for (StepResults.Point point : spectrum.points()) {
                batch.bindMethods(job)
                        .bindMethods(point)
                        .bind("point", batch.size() + 1)
                        .add();
            }
            batch.execute();
        }
    }
}
