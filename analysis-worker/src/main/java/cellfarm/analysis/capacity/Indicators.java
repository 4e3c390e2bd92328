package cellfarm.analysis.capacity;

import cellfarm.core.cell.CellType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.ArrayList;
import java.util.List;

/**
 * The indicators at the end of a step. They follow from that step and those before it, never from other results, so
 * steps may be analysed in any order.
 */
public final class Indicators {
    /** How many steps an analysis looks at. It bounds the cost, however long the run. */
    public static final int STEPS_CONSIDERED = 500;

    static final int METHOD_VERSION = 1;

    private Indicators() {}

    /** What holds at the end of the last of some consecutive steps. */
    public static List<StepResults.Indicator> after(List<EndedStep> steps, CellType cell, DischargeCurve curve) {
        History history = new History(cell, steps);
        List<StepResults.Indicator> indicators = new ArrayList<>();
        history.latestFullDischarge()
                .filter(discharge -> discharge.empty().index() == history.last())
                .ifPresent(discharge -> {
                    int first = discharge.full().index();
                    String method = discharge.method();
                    indicators.add(history.indicator("capacity_ah", discharge.capacityAh(), method, first));
                    indicators.add(history.indicator("energy_wh", discharge.energyWh(), method, first));
                    indicators.add(history.indicator(
                            "soh_pct",
                            discharge.capacityAh().times(100 / cell.capacityAh()),
                            "capacity against rated; " + method,
                            first));
                    indicators.add(history.indicator(
                            "bulk_capacitance_f",
                            discharge.bulkCapacitanceF(),
                            "charge times the full voltage, over half the difference of the squared voltages",
                            first));
                    RateLaw.of(history).ifPresent(indicators::add);
                });
        indicators.addAll(Efficiencies.of(history, curve));
        StateOfCharge.of(history).ifPresent(indicators::add);
        return indicators;
    }
}
