package cellfarm.analysis.worker;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.life.Fade;
import cellfarm.analysis.life.Life;
import cellfarm.analysis.life.TrendWatch;
import cellfarm.core.cell.CellType;
import cellfarm.schema.history.Measurements;
import cellfarm.schema.history.StepRows;
import cellfarm.schema.results.EndedStep;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.stat.StatUtils;
import org.jdbi.v3.core.Handle;

/** Enters a step in its cell's history, and draws what follows from that: a forecast, or a warning. */
final class LifeAnalysis {
    private static final double END_OF_LIFE_SHARE = 0.8;
    private static final double LEAST_CYCLE_SHARE = 0.3;
    private static final int TREND_VALUES = 40;

    private LifeAnalysis() {}

    /** Without a step, it is the end of the run. */
    static void update(Handle sql, long runId, CellType cell, Optional<EndedStep> step, Optional<Integer> closedCycle) {
        Measurements history =
                new Measurements(sql, runId, step.map(EndedStep::stepCount).orElse(0));
        history.clear();
        closedCycle.ifPresent(cycle -> {
            StepRows.closeCycle(sql, runId, cycle);
            history.addCycle(cycle, LEAST_CYCLE_SHARE * cell.capacityAh());
        });
        step.ifPresent(ended -> {
            history.addStep(100 * cell.ocv().socAt(ended.endVoltageV() - ended.endCurrentA() * cell.resistanceOhm()));
            watchTrends(history);
        });
        history.forecastBasis().ifPresent(basis -> forecast(history, basis));
    }

    private static void forecast(Measurements history, Measurements.Basis basis) {
        List<Measurements.Value> values = history.fade(basis);
        SortedMap<Double, Double> capacitiesAh = new TreeMap<>();
        values.forEach(value -> capacitiesAh.put(value.age(), value.value()));
        // The first few, so that one odd cycle does not set the limit.
        double firstAh = StatUtils.percentile(
                values.stream()
                        .limit(values.size() > 20 ? 3 : 1)
                        .mapToDouble(Measurements.Value::value)
                        .toArray(),
                50);
        Life life = Life.of(Fade.of(capacitiesAh), END_OF_LIFE_SHARE * firstAh);
        history.addForecast(
                basis,
                new Measurements.Forecast(
                        basis.name(),
                        END_OF_LIFE_SHARE * firstAh,
                        life.lastCycle(),
                        life.endOfLifeCycle(),
                        life.low(),
                        life.high(),
                        life.reached(),
                        life.kneeCycle(),
                        life.note(),
                        Life.METHOD,
                        Life.METHOD_VERSION));
    }

    private static void watchTrends(Measurements history) {
        SortedMap<Double, Map<String, Measured>> checkUps = new TreeMap<>();
        history.parameterTrends(TREND_VALUES)
                .forEach(value -> checkUps.computeIfAbsent(value.age(), age -> new TreeMap<>())
                        .put(value.name(), new Measured(value.value(), value.sigma())));
        TrendWatch watch = new TrendWatch();
        List<TrendWatch.Departure> latest = List.of();
        for (Map.Entry<Double, Map<String, Measured>> checkUp : checkUps.entrySet()) {
            latest = watch.add(checkUp.getKey(), checkUp.getValue());
        }
        if (!latest.isEmpty()) {
            history.addWarning(TrendWatch.inWords(latest));
        }
    }
}
