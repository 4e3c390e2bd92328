package cellfarm.analysis.learning;

import cellfarm.analysis.model.Cholesky;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** The mean features as a broken line over the label, and the scatter about it: all that the label does not explain. */
final class LabelCurve {
    private static final int MOST_KNOTS = 10;

    final double lowest;
    final double highest;
    final int knots;
    private final Features features;
    /** By feature, then by knot. */
    private final double[][] means;

    private final double[][] residuals;

    LabelCurve(Features features) {
        this.features = features;
        lowest = StatUtils.min(features.labels);
        highest = Math.max(StatUtils.max(features.labels), lowest + 1e-9 * (1 + Math.abs(lowest)));
        long levels = Arrays.stream(features.labels).distinct().count();
        knots = (int) Math.max(2, Math.min(MOST_KNOTS, Math.min(levels, features.labels.length / 4)));
        double[][] products = new double[knots][knots];
        double[][] right = new double[features.width()][knots];
        for (int row = 0; row < features.rows.length; row++) {
            double[] shares = shares(features.labels[row]);
            for (int knot = 0; knot < knots; knot++) {
                addScaled(products[knot], shares, shares[knot]);
            }
            for (int feature = 0; feature < right.length; feature++) {
                addScaled(right[feature], shares, features.rows[row][feature]);
            }
        }
        // A slight tie between neighbours carries the line across knots that have no examples.
        for (int knot = 1; knot < knots; knot++) {
            products[knot][knot] += 1e-3;
            products[knot - 1][knot - 1] += 1e-3;
            products[knot][knot - 1] -= 1e-3;
        }
        means = Arrays.stream(right).map(new Cholesky(products)::solve).toArray(double[][]::new);
        residuals = IntStream.range(0, features.rows.length)
                .mapToObj(row -> MathArrays.ebeSubtract(features.rows[row], meanAt(features.labels[row])))
                .toArray(double[][]::new);
    }

    private static void addScaled(double[] sum, double[] vector, double factor) {
        for (int at = 0; at < sum.length; at++) {
            sum[at] += factor * vector[at];
        }
    }

    /** A label's place among the knots, from 0. */
    double place(double label) {
        return (label - lowest) / (highest - lowest) * (knots - 1);
    }

    private double[] shares(double label) {
        return IntStream.range(0, knots)
                .mapToDouble(knot -> Math.max(0, 1 - Math.abs(place(label) - knot)))
                .toArray();
    }

    double[] meanAt(double label) {
        double[] shares = shares(label);
        return Arrays.stream(means)
                .mapToDouble(mean -> Cholesky.dot(mean, shares, knots))
                .toArray();
    }

    /** The covariance of the scatter, with a floor on its diagonal. */
    Cholesky scatter(double floor) {
        return scatter(floor, row -> 1.0 / residuals.length);
    }

    /** Half that of all examples, and half that of the examples near a knot. */
    Cholesky scatterNear(int knot, double floor) {
        double[] near = MathArrays.normalizeArray(
                Arrays.stream(features.labels)
                        .map(label -> 1e-6 + Math.exp(-0.5 * Math.pow(place(label) - knot, 2)))
                        .toArray(),
                0.5);
        return scatter(floor, row -> near[row] + 0.5 / residuals.length);
    }

    private Cholesky scatter(double floor, IntToDoubleFunction weights) {
        double[][] covariance = new double[features.width()][];
        Arrays.setAll(covariance, feature -> new double[feature + 1]);
        for (int row = 0; row < residuals.length; row++) {
            double weight = weights.applyAsDouble(row);
            for (int feature = 0; feature < covariance.length; feature++) {
                addScaled(covariance[feature], residuals[row], weight * residuals[row][feature]);
            }
        }
        for (int feature = 0; feature < covariance.length; feature++) {
            covariance[feature][feature] += floor;
        }
        return new Cholesky(covariance);
    }
}
