package cellfarm.schema.history;

import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** Writes what summarises a step, and the cycle that it closes. The cost follows from that step or cycle alone. */
public final class StepRows {
    private static final int CYCLE_METHOD_VERSION = 1;
    /** Chunks count by the time that they span, since samples may be thinned. */
    private static final String TEMPERATURES = """
            sum(mean_temperature_c * (last_time_us - first_time_us + 1.0))
                / sum(last_time_us - first_time_us + 1.0) FILTER (WHERE mean_temperature_c IS NOT NULL) AS mean_c,
            max(max_temperature_c) AS max_c""";

    /** A derivative on an even grid, and the places of its peaks in it. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    public record Curve(
            String name,
            double first,
            double spacing,
            double resolution,
            double[] values,
            List<Integer> peaks,
            int methodVersion) {}

    /** The cycle before is the same one for a run's first step. */
    public record Place(long startMicros, int cycle, int cycleBefore) {}

    private StepRows() {}

    public static Place place(Handle sql, long runId, int stepCount) {
        return sql.select("""
                SELECT s.start_time_us, s.cycle, coalesce(b.cycle, s.cycle) FROM steps s
                LEFT JOIN steps b ON b.run_id = s.run_id AND b.step_count = s.step_count - 1
                WHERE s.run_id = ? AND s.step_count = ?""", runId, stepCount)
                .map((row, context) -> new Place(row.getLong(1), row.getInt(2), row.getInt(3)))
                .one();
    }

    public static Optional<Integer> lastCycle(Handle sql, long runId) {
        return sql.select("SELECT max(cycle) FROM steps WHERE run_id = ?", runId)
                .mapTo(Integer.class)
                .findOne();
    }

    public static void summarise(Handle sql, long runId, int stepCount, List<Curve> curves) {
        sql.execute("DELETE FROM step_summaries WHERE run_id = ? AND step_count = ?", runId, stepCount);
        sql.execute("""
                INSERT INTO step_summaries
                SELECT s.run_id, s.step_count,
                    CASE WHEN s.step_type <> 'rest' AND s.charge_ah + s.discharge_ah > 0
                        THEN (s.charge_wh + s.discharge_wh) / (s.charge_ah + s.discharge_ah) ELSE c.mean_v END,
                    CASE WHEN s.step_type = 'rest' THEN c.mean_c ELSE c.min_c END, c.mean_c, c.max_c
                FROM steps s, LATERAL (SELECT min(min_temperature_c) AS min_c, %s,
                        sum(mean_voltage_v * (last_time_us - first_time_us + 1.0)) / sum(last_time_us - first_time_us + 1.0) AS mean_v
                    FROM chunks WHERE run_id = s.run_id AND sequence BETWEEN s.first_sequence AND s.last_sequence) c
                WHERE s.run_id = ? AND s.step_count = ?""".formatted(TEMPERATURES), runId, stepCount);
        sql.execute("DELETE FROM step_curves WHERE run_id = ? AND step_count = ?", runId, stepCount);
        for (Curve curve : curves) {
            sql.execute(
                    "INSERT INTO step_curves VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    runId,
                    stepCount,
                    curve.name(),
                    curve.first(),
                    curve.spacing(),
                    curve.resolution(),
                    curve.values(),
                    curve.peaks().stream()
                            .mapToDouble(bin -> curve.first() + bin * curve.spacing())
                            .toArray(),
                    curve.peaks().stream()
                            .mapToDouble(bin -> curve.values()[bin])
                            .toArray(),
                    curve.methodVersion());
        }
    }

    /** An efficiency needs a charge and a discharge within a factor of a hundred; less is a rest's noise. */
    public static void closeCycle(Handle sql, long runId, int cycle) {
        sql.execute("DELETE FROM cycles WHERE run_id = ? AND cycle = ?", runId, cycle);
        sql.execute("""
                INSERT INTO cycles
                SELECT run_id, cycle, first_step, last_step, start_us, end_us, complete, in_ah, out_ah, in_wh, out_wh, cc_ah, cv_ah,
                    CASE WHEN both_ways THEN out_ah / in_ah END, CASE WHEN both_ways THEN out_wh / nullif(in_wh, 0) END,
                    CASE WHEN in_ah > out_ah / 100 THEN in_wh / in_ah END, CASE WHEN out_ah > in_ah / 100 THEN out_wh / out_ah END,
                    min_v, max_v, mean_c, max_c, ?
                FROM (SELECT run_id, cycle, min(step_count) AS first_step, max(step_count) AS last_step,
                        min(start_time_us) AS start_us, max(end_time_us) AS end_us, min(first_sequence) AS first, max(last_sequence) AS last,
                        bool_and(ended_by NOT IN ('interrupted', 'skipped')) AS complete,
                        sum(charge_ah) AS in_ah, sum(discharge_ah) AS out_ah, sum(charge_wh) AS in_wh, sum(discharge_wh) AS out_wh,
                        coalesce(sum(charge_ah) FILTER (WHERE step_type = 'cc_charge'), 0) AS cc_ah,
                        coalesce(sum(charge_ah) FILTER (WHERE step_type = 'cv_hold'), 0) AS cv_ah,
                        least(sum(charge_ah), sum(discharge_ah)) > greatest(sum(charge_ah), sum(discharge_ah)) / 100 AS both_ways
                    FROM steps WHERE run_id = ? AND cycle = ? AND last_sequence IS NOT NULL GROUP BY run_id, cycle) s,
                    LATERAL (SELECT min(min_voltage_v) AS min_v, max(max_voltage_v) AS max_v, %s
                        FROM chunks WHERE run_id = s.run_id AND sequence BETWEEN s.first AND s.last) c""".formatted(TEMPERATURES), CYCLE_METHOD_VERSION, runId, cycle);
    }
}
