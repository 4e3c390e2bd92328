package cellfarm.schema.report;

import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Voltage over charge, and dQ/dV, for cycles to lay over each other. A bounded number of chunks is decoded for each.
 *
 * @param cyclesAvailable the first and the last; empty before the first step
 */
public record CycleCurves(List<Integer> cyclesAvailable, List<Curve> curves) {
    private static final int USUAL_CYCLES = 8;
    private static final int CHUNKS_A_FETCH = 32;

    /** The capacity is what has moved in that direction since the cycle began. */
    public record Curve(
            int cycle,
            String direction,
            List<Double> capacityAh,
            List<Double> voltageV,
            @Nullable Differential dqdv) {}

    /** As a worker stored it for one step. */
    public record Differential(int stepCount, List<Double> voltageV, List<Double> ahPerV, double resolutionV) {}

    /** The cycle is cut into stretches, of which each direction's first and last chunk are taken. */
    private static final String CHUNKS = """
            WITH span AS (
                SELECT min(first_sequence) AS first, max(coalesce(last_sequence, 9223372036854775807)) AS last
                FROM steps WHERE run_id = :run AND cycle = :cycle),
            moving AS (
                SELECT c.sequence, sign(c.mean_current_a) AS direction, ntile(150) OVER (ORDER BY c.sequence) AS stretch
                FROM chunks c JOIN steps s USING (run_id, step_count)
                WHERE c.run_id = :run AND c.sequence BETWEEN (SELECT first FROM span) AND (SELECT last FROM span)
                    AND s.cycle = :cycle AND s.step_type NOT IN ('rest', 'impedance'))
            SELECT payload FROM chunks WHERE run_id = :run AND payload IS NOT NULL AND sequence IN (
                SELECT unnest(ARRAY[min(sequence), max(sequence)]) FROM moving GROUP BY stretch, direction)
            ORDER BY sequence""";

    private static final String DIFFERENTIAL = """
            SELECT json_build_object('step_count', step_count, 'ah_per_v', c.y, 'resolution_v', c.resolution_x,
                'voltage_v', ARRAY(SELECT c.first_x + c.spacing_x * n FROM generate_series(0, cardinality(c.y) - 1) n))
            FROM steps s JOIN step_curves c USING (run_id, step_count)
            WHERE run_id = ? AND s.cycle = ? AND c.curve = 'dq_dv' AND (s.charge_ah > s.discharge_ah) = ?
            ORDER BY s.charge_ah + s.discharge_ah DESC LIMIT 1""";

    /** With no cycles named, a few are spread over the run. */
    public static CycleCurves read(Database database, long runId, List<Integer> cycles) {
        return database.jdbi().inTransaction(sql -> {
            List<Integer> available =
                    sql.select("""
                    SELECT cycle FROM unnest(ARRAY[(SELECT min(cycle) FROM steps WHERE run_id = ?),
                        (SELECT max(cycle) FROM steps WHERE run_id = ?)]) cycle WHERE cycle IS NOT NULL""", runId, runId).mapTo(Integer.class).list();
            List<Curve> curves = new ArrayList<>();
            for (int cycle : cycles.isEmpty() ? spread(available) : cycles) {
                curves.addAll(ofCycle(sql, runId, cycle));
            }
            return new CycleCurves(available, curves);
        });
    }

    /** What comes before a regime's first cycle only brings the cell to its start. */
    private static List<Integer> spread(List<Integer> available) {
        if (available.isEmpty()) {
            return List.of();
        }
        int last = available.get(1);
        int first = Math.min(last, Math.max(1, available.get(0)));
        return IntStream.range(0, USUAL_CYCLES)
                .map(at -> first + (int) Math.round((double) (last - first) * at / (USUAL_CYCLES - 1)))
                .distinct()
                .boxed()
                .toList();
    }

    private static List<Curve> ofCycle(Handle sql, long runId, int cycle) {
        Optional<Totals> atStart = sql.select(
                        "SELECT totals_at_start FROM steps WHERE run_id = ? AND cycle = ? ORDER BY step_count LIMIT 1",
                        runId,
                        cycle)
                .map(JsonRows.as(Totals.class))
                .findOne();
        if (atStart.isEmpty()) {
            return List.of();
        }
        List<HalfCycle> halves = List.of(new HalfCycle(true, atStart.get()), new HalfCycle(false, atStart.get()));
        sql.createQuery(CHUNKS)
                .bind("run", runId)
                .bind("cycle", cycle)
                .setFetchSize(CHUNKS_A_FETCH)
                .mapTo(byte[].class)
                .map(ChunkCodec::decode)
                .forEach(chunk -> halves.forEach(half -> half.add(chunk)));
        double mostAh = Math.max(halves.get(0).movedAh(), halves.get(1).movedAh());
        return halves.stream()
                .map(half -> half.curve(
                        cycle,
                        mostAh,
                        sql.select(DIFFERENTIAL, runId, cycle, half.charges)
                                .map(JsonRows.as(Differential.class))
                                .findOne()
                                .orElse(null)))
                .filter(curve -> !curve.voltageV().isEmpty() || curve.dqdv() != null)
                .toList();
    }
}
