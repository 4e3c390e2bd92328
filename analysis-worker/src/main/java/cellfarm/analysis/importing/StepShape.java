package cellfarm.analysis.importing;

import cellfarm.analysis.cycler.Point;
import cellfarm.core.run.StepType;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells from a step's points what kind of step it was, and where a constant current turned into a hold. */
final class StepShape {
    private static final double LEVEL_SHARE = 0.0006;
    private static final double STEADY_SHARE = 0.03;

    /** A tester's noise, for a file that has no load to measure it against. */
    private static final double NOISE_C_RATE = 0.002;

    private final double restingA;
    private final double noiseA;
    private final DoubleSummaryStatistics voltagesV = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics currentsA = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics powersW = new DoubleSummaryStatistics();
    private double steadyCount;
    private double steadyPowerCount;
    /** The first of the points that have had the present voltage. */
    private @Nullable Point levelFrom;

    private @Nullable Point last;
    private double firstS;

    StepShape(double restingA, double capacityAh) {
        noiseA = NOISE_C_RATE * capacityAh;
        this.restingA = restingA;
    }

    /** Many cyclers log a CC-CV charge as one step. */
    boolean turnsToHold(Point point) {
        return levelFrom != null
                && isLevel(point, levelFrom)
                && Math.abs(point.currentA()) > restingA
                && point.currentA() / levelFrom.currentA() > 0
                && point.currentA() / levelFrom.currentA() < 1 - STEADY_SHARE
                && voltagesV.getMax() - voltagesV.getMin() > 10 * LEVEL_SHARE * Math.abs(point.voltageV())
                && isSteady();
    }

    void add(Point point) {
        if (last == null) {
            firstS = point.timeS();
        } else {
            // The first point is often logged before the step has taken hold.
            voltagesV.accept(point.voltageV());
            currentsA.accept(point.currentA());
            powersW.accept(point.currentA() * point.voltageV());
            steadyCount +=
                    Math.abs(point.currentA() - currentsA.getAverage()) <= STEADY_SHARE * Math.abs(point.currentA())
                            ? 1
                            : 0;
            steadyPowerCount +=
                    Math.abs(point.currentA() * point.voltageV() / powersW.getAverage() - 1) <= STEADY_SHARE / 3
                            ? 1
                            : 0;
        }
        levelFrom = levelFrom != null && isLevel(point, levelFrom) ? levelFrom : point;
        last = point;
    }

    StepType type() {
        Point end = Objects.requireNonNull(last);
        long count = currentsA.getCount();
        double meanA = count == 0 ? end.currentA() : currentsA.getAverage();
        double peakA = Math.max(currentsA.getMax(), -currentsA.getMin());
        boolean swingsBothWays = Math.min(currentsA.getMax(), -currentsA.getMin()) > peakA / 4;
        if (Math.max(Math.abs(meanA), peakA) <= restingA || (swingsBothWays && peakA <= noiseA)) {
            return StepType.REST;
        }
        boolean tapers = !swingsBothWays && Math.abs(end.currentA()) < (1 - STEADY_SHARE) * peakA;
        if (tapers
                && end.timeS() > firstS
                && voltagesV.getMax() - voltagesV.getMin() <= 5 * LEVEL_SHARE * Math.abs(end.voltageV())) {
            return StepType.CV_HOLD;
        }
        if (count == 0 || isSteady()) {
            return meanA > 0 ? StepType.CC_CHARGE : StepType.CC_DISCHARGE;
        }
        return steadyPowerCount < 0.9 * (double) count
                ? StepType.PROFILE
                : meanA > 0 ? StepType.CP_CHARGE : StepType.CP_DISCHARGE;
    }

    private boolean isSteady() {
        return steadyCount >= 0.85 * (double) currentsA.getCount();
    }

    private static boolean isLevel(Point point, Point other) {
        return Math.abs(point.voltageV() - other.voltageV()) <= LEVEL_SHARE * Math.abs(other.voltageV());
    }
}
