package cellfarm.schema.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** One step's part in its cell's history, inside the transaction that has just written the step's other results. */
public final class Measurements {
    private static final String INSERT = """
            INSERT INTO measurements
            SELECT s.run_id, :step, m.name, r.cell_id, s.cycle, r.started_at + s.end_time_us * interval '1 microsecond',
                m.value, m.sigma, m.unit, m.method, m.soc_pct, m.temperature_c, m.current_a
            FROM (%s) m JOIN steps s ON s.run_id = :run AND s.step_count = m.of_step JOIN runs r ON r.id = s.run_id
            WHERE m.value > 0 AND r.started_at IS NOT NULL""";

    /** A value, at the cell's cycle or, for a circuit's parameter, at its time in days. */
    public record Value(String name, double age, double value, double sigma) {}

    /** The columns of {@code forecasts} that are computed. */
    public record Forecast(
            String basis,
            double endOfLifeAh,
            long lastCycle,
            @Nullable Long endOfLifeCycle,
            @Nullable Long low,
            @Nullable Long high,
            boolean reached,
            @Nullable Long kneeCycle,
            String note,
            String method,
            int methodVersion) {}

    /** The latest measurement that a forecast is made from. */
    public record Basis(long runId, int stepCount, String name) {}

    private final Handle sql;
    private final long runId;
    private final int stepCount;

    /** Step 0 stands for the end of the run. */
    public Measurements(Handle sql, long runId, int stepCount) {
        this.sql = sql;
        this.runId = runId;
        this.stepCount = stepCount;
    }

    public void clear() {
        for (String table : List.of("measurements", "forecasts", "trend_warnings")) {
            sql.execute("DELETE FROM " + table + " WHERE run_id = ? AND step_count = ?", runId, stepCount);
        }
    }

    /** Capacity, resistances and the determined parameters of the fixed circuit. */
    public void addStep(double fallbackSocPct) {
        insert("""
                SELECT i.name, i.value, i.sigma, CASE WHEN i.name = 'capacity_ah' THEN 'Ah' ELSE 'ohm' END AS unit, i.method,
                    CASE WHEN i.name <> 'capacity_ah' THEN coalesce(soc.value, :soc) END AS soc_pct,
                    u.start_temperature_c AS temperature_c, t.end_current_a AS current_a, i.step_count AS of_step
                FROM indicators i JOIN step_summaries u USING (run_id, step_count) JOIN steps t USING (run_id, step_count)
                LEFT JOIN indicators soc ON (soc.run_id, soc.step_count, soc.name) = (i.run_id, i.step_count, 'soc_pct')
                WHERE i.run_id = :run AND i.step_count = :step
                    AND i.name IN ('capacity_ah', 'resistance_1s_ohm', 'resistance_10s_ohm', 'dc_resistance_ohm')
                UNION ALL
                SELECT p.fit || '.' || p.name, p.value, p.stderr, p.unit, 'circuit fitted to a spectrum',
                    coalesce(z.soc_pct, :soc), z.temperature_c, NULL, p.step_count
                FROM spectrum_parameters p JOIN spectra z USING (run_id, step_count)
                WHERE p.run_id = :run AND p.step_count = :step AND p.fit <> 'chosen' AND p.determined
                    AND p.unit NOT IN ('', 'H') AND z.kramers_kronig_valid IS NOT FALSE""").bind("soc", fallbackSocPct).execute();
    }

    /** What a complete cycle discharged. Life is forecast from it where a cell never goes from full to empty in the standard way. */
    public void addCycle(int cycle, double leastAh) {
        insert("""
                SELECT 'cycle_discharge_ah' AS name, c.discharge_ah AS value, 0.002 * c.discharge_ah AS sigma, 'Ah' AS unit,
                    'all that one cycle discharged' AS method, CAST(NULL AS float8) AS soc_pct, c.mean_temperature_c AS temperature_c,
                    (SELECT min(end_current_a) FROM steps WHERE run_id = c.run_id AND cycle = c.cycle) AS current_a, c.last_step AS of_step
                FROM cycles c WHERE c.run_id = :run AND c.cycle = :cycle AND c.complete AND least(c.charge_ah, c.discharge_ah) > :least""").bind("cycle", cycle).bind("least", leastAh).execute();
    }

    /**
     * This step's capacity, when a forecast is due: every 2 % of the life so far, which keeps the work a cycle level. At
     * the end of a run it is the cell's latest, since an imported run may lie before others.
     */
    public Optional<Basis> forecastBasis() {
        return sql.createQuery("""
            SELECT m.run_id, m.step_count, m.name FROM measurements m JOIN cycle_offsets o USING (run_id, cell_id)
            WHERE o.cell_id = (SELECT cell_id FROM runs WHERE id = :run) AND m.name IN ('capacity_ah', 'cycle_discharge_ah')
                AND (m.name = 'capacity_ah' OR ((SELECT max(c.measured_at) FROM measurements c WHERE c.cell_id = m.cell_id
                    AND c.name = 'capacity_ah') > m.measured_at - interval '60 days') IS NOT TRUE)
                %s
            ORDER BY m.measured_at DESC, m.name LIMIT 1""".formatted(stepCount == 0 ? "" : """
                AND m.run_id = :run AND m.step_count = %d AND 1.02 * coalesce((SELECT last_cycle FROM forecasts f
                    WHERE f.cell_id = m.cell_id AND f.measured_at < m.measured_at ORDER BY f.measured_at DESC LIMIT 1), 0)
                    <= o.cycle_offset + m.cycle""".formatted(stepCount)))
                .bind("run", runId)
                .map((row, context) -> new Basis(row.getLong(1), row.getInt(2), row.getString(3)))
                .findOne();
    }

    /** The cell's values up to that one, under like conditions, oldest first. */
    public List<Value> fade(Basis basis) {
        return sql.createQuery("""
                SELECT f.name, o.cycle_offset + f.cycle, f.value, f.sigma FROM measurements m
                JOIN measurements f ON f.cell_id = m.cell_id AND f.name = m.name AND f.measured_at <= m.measured_at AND is_like(m, f)
                JOIN cycle_offsets o ON o.run_id = f.run_id AND o.cell_id = (SELECT cell_id FROM runs WHERE id = :run)
                WHERE (m.run_id, m.step_count, m.name) = (:run, :step, :name) ORDER BY f.measured_at""")
                .bind("run", basis.runId())
                .bind("step", basis.stepCount())
                .bind("name", basis.name())
                .map((row, context) -> valueOf(row))
                .list();
    }

    /** This step's circuit parameters, each with its latest like values, oldest first. */
    public List<Value> parameterTrends(int most) {
        return sql.select("""
                SELECT f.name, extract(epoch FROM f.measured_at - m.measured_at) / 86400, f.value, f.sigma FROM measurements m,
                    LATERAL (SELECT * FROM measurements f WHERE f.cell_id = m.cell_id AND f.name = m.name
                        AND f.measured_at <= m.measured_at AND is_like(m, f) ORDER BY f.measured_at DESC LIMIT ?) f
                WHERE m.run_id = ? AND m.step_count = ? AND m.name LIKE '%.%' ORDER BY f.measured_at, f.name""", most, runId, stepCount)
                .map((row, context) -> valueOf(row))
                .list();
    }

    public void addForecast(Basis basis, Forecast forecast) {
        sql.createUpdate("""
                INSERT INTO forecasts SELECT :run, :step, cell_id, measured_at, :basis, :endOfLifeAh, :lastCycle, :endOfLifeCycle,
                    :low, :high, :reached, :kneeCycle, :note, :method, :methodVersion
                FROM measurements WHERE (run_id, step_count, name) = (:basisRun, :basisStep, :basis)""")
                .bindMethods(forecast)
                .bind("run", runId)
                .bind("step", stepCount)
                .bind("basisRun", basis.runId())
                .bind("basisStep", basis.stepCount())
                .execute();
    }

    public void addWarning(String warning) {
        sql.execute("""
                INSERT INTO trend_warnings SELECT run_id, step_count, cell_id, measured_at, ? FROM measurements
                WHERE run_id = ? AND step_count = ? AND name LIKE '%.%' LIMIT 1""", warning, runId, stepCount);
    }

    private Update insert(String select) {
        return sql.createUpdate(INSERT.formatted(select)).bind("run", runId).bind("step", stepCount);
    }

    private static Value valueOf(ResultSet row) throws SQLException {
        return new Value(row.getString(1), row.getDouble(2), row.getDouble(3), row.getDouble(4));
    }
}
