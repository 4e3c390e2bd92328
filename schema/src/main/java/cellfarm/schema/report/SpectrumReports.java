package cellfarm.schema.report;

import cellfarm.schema.Database;
import com.fasterxml.jackson.databind.JsonNode;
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

    /** A cell's spectra without their points, newest first, after the one with that id; from the first for none. */
    public List<JsonNode> ofCell(String cellId, String afterId, int limit) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                WITH dated AS (
                    SELECT s.run_id || '-' || s.step_count AS id, s.run_id AS run, s.step_count,
                        r.started_at + t.end_time_us * interval '1 microsecond' AS at, o.cycle_offset + t.cycle AS cycle,
                        s.voltage_v, s.soc_pct, s.temperature_c, s.kramers_kronig_valid AS valid
                    FROM cycle_offsets o JOIN spectra s USING (run_id) JOIN steps t USING (run_id, step_count)
                        JOIN runs r ON r.id = s.run_id
                    WHERE o.cell_id = :cell)
                SELECT to_jsonb(d) || jsonb_build_object(
                    'at', to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
                    'fits', ARRAY(
                        SELECT to_jsonb(f) - 'run_id' - 'step_count' || jsonb_build_object('parameters', ARRAY(
                            SELECT to_jsonb(q) - 'run_id' - 'step_count' - 'fit' - 'position' FROM spectrum_parameters q
                            WHERE run_id = f.run_id AND step_count = f.step_count AND fit = f.name ORDER BY position))
                        FROM spectrum_fits f WHERE run_id = d.run AND step_count = d.step_count
                        ORDER BY name <> 'chosen', name))
                FROM dated d
                WHERE :after = '' OR (at, run, step_count) < (SELECT at, run, step_count FROM dated WHERE id = :after)
                ORDER BY at DESC, run DESC, step_count DESC LIMIT :limit""")
                        .bind("cell", cellId)
                        .bind("after", afterId)
                        .bind("limit", limit)
                        .map(JsonRows.as(JsonNode.class))
                        .list());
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
