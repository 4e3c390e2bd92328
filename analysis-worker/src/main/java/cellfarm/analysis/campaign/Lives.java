package cellfarm.analysis.campaign;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * The lives of cells that differ only in temperature. Temperature is taken to stretch time and leave the curve's shape, so
 * a cell that is still going borrows the rest of its curve, knee and all, from those that have ended.
 */
final class Lives {
    /** The doubt in a borrowed curve, and in a power law carried on: shares of the logarithm of the stretch. */
    private static final double BORROWED_DOUBT = 0.05;

    private static final double POWER_LAW_DOUBT = 0.15;
    private static final double LEAST_EXPONENT = 0.3;
    private static final double MOST_EXPONENT = 3;

    /** The doubt is one sigma of the life's logarithm. It is shared by cells that were extrapolated alike. */
    record Life(double value, boolean reached, double doubt) {}

    private record Exponent(double value, double sigma) {}

    private final List<FadeCurve> curves;
    private final double endLoss;
    private final Optional<Exponent> exponent;

    Lives(List<FadeCurve> curves, double endLoss) {
        this.curves = curves;
        this.endLoss = endLoss;
        this.exponent = sharedExponent(curves);
    }

    /** Empty while the cell has shown too little to tell. */
    Optional<Life> of(FadeCurve curve) {
        double power = exponent.map(Exponent::value).orElse(1.0);
        OptionalDouble reached = curve.ageAt(endLoss, power);
        if (reached.isPresent()) {
            return Optional.of(new Life(reached.getAsDouble(), true, 0));
        }
        if (curve.lastLoss() < 2 * FadeCurve.CLEAR_LOSS || curve.lastAge() <= 0) {
            return Optional.empty();
        }
        SummaryStatistics stretches = new SummaryStatistics();
        for (FadeCurve other : curves) {
            other.ageAt(endLoss, power)
                    .ifPresent(life -> stretches.addValue(
                            Math.log(life / other.ageAt(curve.lastLoss(), power).orElseThrow())));
        }
        if (stretches.getN() > 0) {
            double scatter = stretches.getStandardDeviation() / Math.sqrt((double) stretches.getN());
            return Optional.of(
                    stretched(curve, stretches.getMean(), Math.hypot(scatter, BORROWED_DOUBT * stretches.getMean())));
        }
        return exponent.map(law -> {
            double stretch = Math.log(endLoss / curve.lastLoss()) / law.value();
            return stretched(curve, stretch, stretch * Math.hypot(law.sigma() / law.value(), POWER_LAW_DOUBT));
        });
    }

    private static Life stretched(FadeCurve curve, double logStretch, double doubt) {
        return new Life(curve.lastAge() * Math.exp(logStretch), false, doubt);
    }

    /** Of loss = k·ageᶻ, with a k for each cell. Noise in a capacity makes the weight of its logarithm the loss squared. */
    private static Optional<Exponent> sharedExponent(List<FadeCurve> curves) {
        double xx = 0;
        double xy = 0;
        double yy = 0;
        int freedom = -1;
        for (FadeCurve curve : curves) {
            int[] tests = curve.clearTests();
            double weights = 0;
            double sumX = 0;
            double sumY = 0;
            for (int test : tests) {
                double weight = curve.loss(test) * curve.loss(test);
                weights += weight;
                sumX += weight * Math.log(curve.age(test));
                sumY += weight * Math.log(curve.loss(test));
            }
            for (int test : tests) {
                double x = curve.loss(test) * (Math.log(curve.age(test)) - sumX / weights);
                double y = curve.loss(test) * (Math.log(curve.loss(test)) - sumY / weights);
                xx += x * x;
                xy += x * y;
                yy += y * y;
            }
            freedom += Math.max(0, tests.length - 1);
        }
        if (freedom < 1 || xx <= 0) {
            return Optional.empty();
        }
        double slope = xy / xx;
        double bounded = Math.max(LEAST_EXPONENT, Math.min(MOST_EXPONENT, slope));
        return Optional.of(new Exponent(
                bounded, Math.hypot(Math.sqrt(Math.max(0, yy - slope * xy) / freedom / xx), slope - bounded)));
    }
}
