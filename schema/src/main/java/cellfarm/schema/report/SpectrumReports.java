package cellfarm.schema.report;

import cellfarm.schema.Database;
import java.util.List;
import java.util.Optional;

/** Finds any of a run's spectra with all that was concluded from it. */
public final class SpectrumReports {
    /** The JSON fields "spectrum" and "points" for the row {@code s} of spectra, which may be null. */
    static final String FIELDS = """
            'spectrum', to_jsonb(s) || jsonb_build_object(
                'previous_step_count', (
                    SELECT max(step_count) FROM spectra WHERE run_id = s.run_id AND step_count < s.step_count),
                'kramers_kronig', CASE WHEN s.kramers_kronig_valid IS NOT NULL THEN jsonb_build_object(
                    'valid', s.kramers_kronig_valid, 'max_residual', s.kramers_kronig_max_residual) END,
                'distortion', CASE WHEN s.distortion_even_pct IS NOT NULL THEN jsonb_build_object(
                    'even_pct', s.distortion_even_pct, 'odd_pct', s.distortion_odd_pct,
                    'noise_pct', s.distortion_noise_pct) END,
                'peaks', ARRAY(
                    SELECT k FROM spectrum_peaks k WHERE run_id = s.run_id AND step_count = s.step_count ORDER BY tau_s),
                'fits', ARRAY(
                    SELECT to_jsonb(f) || jsonb_build_object('parameters', ARRAY(
                        SELECT q FROM spectrum_parameters q
                        WHERE run_id = f.run_id AND step_count = f.step_count AND fit = f.name ORDER BY position))
                    FROM spectrum_fits f WHERE run_id = s.run_id AND step_count = s.step_count
                    ORDER BY name <> 'chosen', name)),
            'points', ARRAY(
                SELECT p FROM spectrum_points p WHERE run_id = s.run_id AND step_count = s.step_count
                ORDER BY frequency_hz, point)
            """;

    private final Database database;

    /** A spectrum with its points in rising frequency. */
    public record Report(RunReport.Spectrum spectrum, List<RunReport.Point> points) {}

    public SpectrumReports(Database database) {
        this.database = database;
    }

    public Optional<Report> find(long runId, long stepCount) {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "SELECT json_build_object(" + FIELDS
                                        + ") FROM spectra s WHERE run_id = ? AND step_count = ?",
                                runId,
                                stepCount)
                        .map(JsonRows.as(Report.class))
                        .findOne());
    }
}
