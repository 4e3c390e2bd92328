package cellfarm.orchestrator.lot.specification;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The middle and the scatter of many values, which up to half of them may be wrong without moving far. */
public record Spread(int count, double median, double sigma) {
    /** Fewer cells say nothing of what is usual. */
    public static final int FEWEST = 5;

    /** The median absolute deviation of a normal distribution is its sigma over this. */
    private static final double NORMAL = 1.4826;

    /** Empty with too few values. The floor keeps nearly equal values from making an outlier of a tiny difference. */
    public static Optional<Spread> of(double[] values, double leastSigma) {
        if (values.length < FEWEST) {
            return Optional.empty();
        }
        double median = medianOf(values);
        double deviation = medianOf(
                DoubleStream.of(values).map(value -> Math.abs(value - median)).toArray());
        // A small sample's deviation runs low (Croux and Rousseeuw, 1992).
        double sigma = NORMAL * deviation * values.length / (values.length - 0.8);
        return Optional.of(new Spread(values.length, median, Math.max(sigma, leastSigma)));
    }

    public static double medianOf(double[] values) {
        return new Median().evaluate(values);
    }

    /** The standard error of the median of so many of these values. */
    public double medianSigma(int values) {
        return sigma * Math.sqrt(Math.PI / 2 / values);
    }
}
