package cellfarm.schema.lot;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import cellfarm.schema.Stored;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Reads the results of a lot's tests from their runs. */
public final class EndedTests {
    /** Of a calibrated channel, as in docs/indicators.md. */
    public static final double VOLTAGE_GAIN = 0.0005;

    private static final double IMPEDANCE_GAIN = 0.0011;
    /** A run that is refused has no samples, so the voltage is known only from the agent's words. */
    private static final Pattern REFUSED_VOLTAGE =
            Pattern.compile("^(?:no cell: the channel reads (-?[\\d.]+) V|([\\d.]+) V does not fit the cell type)");

    private record Run(
            long id,
            Stage stage,
            RunState state,
            String reason,
            @Nullable Instant startedAt,
            double durationS,
            double netAh,
            @Nullable Double endVoltageV) {}

    private EndedTests() {}

    /** By run, of the tests that have no result yet and can now have one. A voltage needs no analysis. */
    public static Map<Long, TestResult> of(Handle sql, long lotId) {
        List<Run> runs = sql.select("""
                SELECT r.id, t.stage, r.state, r.reason, r.started_at, r.test_time_us / 1e6 AS duration_s,
                    r.charge_ah - r.discharge_ah AS net_ah,
                    (SELECT end_voltage_v FROM steps WHERE run_id = r.id ORDER BY step_count DESC LIMIT 1) AS end_voltage_v
                FROM lot_tests t JOIN runs r ON r.id = t.run_id
                WHERE t.lot_id = ? AND t.result IS NULL AND r.state IN ('finished', 'stopped', 'tripped', 'failed')
                    AND (t.stage = 'voltage' OR r.state <> 'finished'
                        OR NOT EXISTS (SELECT FROM jobs WHERE run_id = r.id AND state = 'waiting'))""", lotId)
                .map((row, context) -> new Run(
                        row.getLong("id"),
                        Stored.constant(Stage.class, row.getString("stage")),
                        Stored.constant(RunState.class, row.getString("state")),
                        row.getString("reason"),
                        LotReader.time(row, "started_at"),
                        row.getDouble("duration_s"),
                        row.getDouble("net_ah"),
                        row.getObject("end_voltage_v", Double.class)))
                .list();
        return runs.stream()
                .collect(Collectors.toMap(
                        Run::id, run -> run.state() == RunState.FINISHED ? finished(sql, run) : unfinished(run)));
    }

    private static TestResult unfinished(Run run) {
        Matcher refusal = REFUSED_VOLTAGE.matcher(run.reason());
        if (run.state() == RunState.FAILED && run.stage() == Stage.VOLTAGE && refusal.find()) {
            double voltageV = Double.parseDouble(Objects.requireNonNullElse(refusal.group(1), refusal.group(2)));
            return result(
                    run,
                    TestResult.Outcome.REFUSED,
                    run.reason(),
                    Map.of(Measure.VOLTAGE_V, voltage(voltageV)),
                    List.of());
        }
        return result(
                run,
                run.state() == RunState.TRIPPED ? TestResult.Outcome.TRIPPED : TestResult.Outcome.FAILED,
                "run " + run.id() + " " + Json.nameOf(run.state()) + ": " + run.reason(),
                Map.of(),
                List.of());
    }

    private static TestResult finished(Handle sql, Run run) {
        Map<Measure, TestResult.Value> values = new EnumMap<>(Measure.class);
        List<TestResult.Point> points = List.of();
        Measure needed = Measure.AC_RESISTANCE_OHM;
        if (run.stage() == Stage.VOLTAGE) {
            needed = Measure.VOLTAGE_V;
            sql.select(
                            "SELECT sum(CAST(mean_voltage_v AS float8) * samples) / sum(samples) FROM chunks WHERE run_id = ? HAVING count(*) > 0",
                            run.id())
                    .mapTo(Double.class)
                    .findOne()
                    .ifPresent(voltageV -> values.put(Measure.VOLTAGE_V, voltage(voltageV)));
        } else if (run.stage() == Stage.CAPACITY) {
            needed = Measure.CAPACITY_AH;
            indicator(sql, run, "capacity_ah", "voltage").ifPresent(value -> values.put(Measure.CAPACITY_AH, value));
        } else {
            points = points(sql, run);
            points.stream()
                    .filter(point -> Math.abs(point.frequencyHz() - 1000) < 50 && point.realOhm() > 0)
                    .forEach(point -> values.put(
                            Measure.AC_RESISTANCE_OHM,
                            new TestResult.Value(
                                    point.realOhm(), Math.hypot(point.sigmaOhm(), IMPEDANCE_GAIN * point.realOhm()))));
            // A pulse that was cut short would read too low.
            indicator(sql, run, "resistance_end_ohm", "time")
                    .ifPresent(value -> values.put(Measure.DC_RESISTANCE_OHM, value));
        }
        boolean skipped = sql.select(
                        "SELECT count(*) > 0 FROM steps WHERE run_id = ? AND ended_by = 'skipped'", run.id())
                .mapTo(Boolean.class)
                .one();
        return values.containsKey(needed) && !skipped
                ? result(run, TestResult.Outcome.MEASURED, "", values, points)
                : result(
                        run,
                        TestResult.Outcome.FAILED,
                        "run " + run.id() + (skipped ? " had a step skipped" : " gave no " + needed.label),
                        Map.of(),
                        List.of());
    }

    private static List<TestResult.Point> points(Handle sql, Run run) {
        return sql.select(
                        "SELECT frequency_hz, real_ohm, imag_ohm, sigma_ohm FROM spectrum_points WHERE run_id = ? ORDER BY 1",
                        run.id())
                .map((row, context) ->
                        new TestResult.Point(row.getDouble(1), row.getDouble(2), row.getDouble(3), row.getDouble(4)))
                .list();
    }

    private static Optional<TestResult.Value> indicator(Handle sql, Run run, String name, String endedBy) {
        return sql.select("""
                SELECT value, sigma FROM indicators JOIN steps USING (run_id, step_count)
                WHERE run_id = ? AND name = ? AND ended_by = ? AND end_current_a < 0 ORDER BY step_count""", run.id(), name, endedBy)
                .map((row, context) -> new TestResult.Value(row.getDouble(1), row.getDouble(2)))
                .findFirst();
    }

    private static TestResult.Value voltage(double voltageV) {
        return new TestResult.Value(voltageV, VOLTAGE_GAIN * Math.abs(voltageV));
    }

    private static TestResult result(
            Run run,
            TestResult.Outcome outcome,
            String reason,
            Map<Measure, TestResult.Value> values,
            List<TestResult.Point> points) {
        return new TestResult(
                outcome, reason, run.startedAt(), run.durationS(), run.netAh(), run.endVoltageV(), values, points);
    }
}
