package cellfarm.analysis.capacity;

import cellfarm.core.run.StepType;
import cellfarm.schema.results.StepResults;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Counts charge from the last full or empty point, or from a rested voltage where that is surer or all there is. */
final class StateOfCharge {
    private static final double LEAST_REST_S = 300;

    private final History history;
    private final Optional<FullDischarge> discharge;

    private StateOfCharge(History history) {
        this.history = history;
        this.discharge = history.latestFullDischarge();
    }

    static Optional<StepResults.Indicator> of(History history) {
        StateOfCharge soc = new StateOfCharge(history);
        return Stream.concat(soc.fromLandmark().stream(), soc.fromRest().stream())
                .min(Comparator.comparingDouble(StepResults.Indicator::sigma));
    }

    private Optional<StepResults.Indicator> fromLandmark() {
        return history.landmarks.stream()
                .findFirst()
                .map(landmark -> countFrom(
                        landmark.index(),
                        new Measured(landmark.full() ? 1 : 0, landmark.sigmaSoc()),
                        landmark.full() ? "full" : "empty"));
    }

    private Optional<StepResults.Indicator> fromRest() {
        // An older rest would only retell what the landmark says better.
        int oldest = history.landmarks.isEmpty() ? 0 : history.landmarks.get(0).index();
        for (int index = history.last(); index >= oldest; index--) {
            int first = index + 1;
            while (first > 0 && history.steps.get(first - 1).type() == StepType.REST) {
                first--;
            }
            double restedS = history.between(first - 1, index).durationS();
            // A cell that has had no current in this run was resting before it.
            if (first <= index
                    && (restedS >= LEAST_REST_S || history.steps.get(first).stepCount() == 1)) {
                double voltageV = history.steps.get(index).endVoltageV();
                return Optional.of(
                        countFrom(index, ErrorBudget.socAtRest(history.cell, voltageV, restedS), "a rested voltage"));
            }
        }
        return Optional.empty();
    }

    private StepResults.Indicator countFrom(int index, Measured start, String startName) {
        Measured capacityAh = discharge
                .map(FullDischarge::capacityAh)
                .orElse(new Measured(1, ErrorBudget.UNMEASURED_CAPACITY).times(history.cell.capacityAh()));
        Stretch since = history.between(index, history.last());
        double moved = since.netAh() / capacityAh.value();
        Measured soc = Measured.of(
                start.value() + moved,
                start.sigma(),
                moved * capacityAh.sigma() / capacityAh.value(),
                since.sigmaAh() / capacityAh.value(),
                since.inAh() * ErrorBudget.chargeLoss(history.cell) / capacityAh.value());
        return history.indicator(
                "soc_pct",
                soc.times(100),
                "counted from " + startName + " with the " + (discharge.isPresent() ? "measured" : "rated")
                        + " capacity",
                Math.min(index, discharge.map(found -> found.full().index()).orElse(index)));
    }
}
