package cellfarm.analysis.capacity;

import cellfarm.schema.results.StepResults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Peukert's exponent k, by which I^k · t is constant, from a run's full discharges at different currents. */
final class RateLaw {
    private static final double LEAST_RATIO = 1.5;

    private RateLaw() {}

    /** The latest discharge at each current counts, so that ageing between them is least. */
    static Optional<StepResults.Indicator> of(History history) {
        SimpleRegression line = new SimpleRegression();
        List<Double> currentsA = new ArrayList<>();
        double worstShare = 0;
        int first = history.last();
        for (FullDischarge discharge : history.fullDischarges().toList()) {
            double currentA = -history.steps.get(discharge.empty().index()).endCurrentA();
            if (currentA > 0 && currentsA.stream().allMatch(other -> Math.abs(Math.log(other / currentA)) > 0.1)) {
                currentsA.add(currentA);
                line.addData(Math.log(currentA), Math.log(discharge.capacityAh().value()));
                worstShare = Math.max(
                        worstShare,
                        discharge.stretch().sigmaAh() / discharge.capacityAh().value());
                first = discharge.full().index();
            }
        }
        if (currentsA.size() < 2 || Collections.max(currentsA) < LEAST_RATIO * Collections.min(currentsA)) {
            return Optional.empty();
        }
        double repeatability =
                Math.hypot(Math.sqrt(2) * ErrorBudget.END_POINT, worstShare) / Math.sqrt(line.getXSumSquares());
        Measured exponent =
                Measured.of(1 - line.getSlope(), repeatability, currentsA.size() > 2 ? line.getSlopeStdErr() : 0);
        return Optional.of(history.indicator(
                "peukert_exponent", exponent, "full discharges at " + currentsA.size() + " currents", first));
    }
}
