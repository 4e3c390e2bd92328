package cellfarm.analysis.learning;

import cellfarm.analysis.model.Cholesky;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Ways from features to a label. None has a setting to tune: cross-validation chooses among them instead. */
enum Learner {
    /** Ridge regression, for few examples and for labels beyond those seen. */
    LINEAR,
    /** The mean of a Gaussian process with a Matérn 3/2 kernel. */
    PROCESS,
    /** The same, with distances measured against the scatter that the label does not explain. */
    WHITENED_PROCESS,
    /** Bayes' rule over how spectra scatter at each label. It copes with a label that features do not follow in order. */
    INVERSE,
    /** The same, trusting finer detail. */
    FINE_INVERSE;

    private static final double NOISE = 1e-3;
    private static final double RIDGE = 1e-2;
    private static final int STEPS_A_KNOT = 10;

    /** The scatter of a new cell is wider than that of the known ones. */
    private static final double TEMPERING = 2;

    ToDoubleFunction<double[]> fit(Features features, LabelCurve curve) {
        return switch (this) {
            case LINEAR -> linear(features);
            case PROCESS -> process(features, UnaryOperator.identity());
            case WHITENED_PROCESS -> process(features, curve.scatter(1e-2)::whiten);
            case INVERSE -> inverse(curve, 5e-3);
            case FINE_INVERSE -> inverse(curve, 2e-4);
        };
    }

    private static ToDoubleFunction<double[]> linear(Features features) {
        double mean = StatUtils.mean(features.labels);
        double[][] products = new double[features.width()][features.width()];
        double[] right = new double[features.width()];
        for (int row = 0; row < features.rows.length; row++) {
            double[] values = features.rows[row];
            for (int one = 0; one < right.length; one++) {
                right[one] += values[one] * (features.labels[row] - mean);
                products[one][one] += RIDGE;
                for (int other = 0; other <= one; other++) {
                    products[one][other] += values[one] * values[other];
                }
            }
        }
        double[] slopes = new Cholesky(products).solve(right);
        return values -> mean + Cholesky.dot(slopes, values, slopes.length);
    }

    private static ToDoubleFunction<double[]> process(Features features, UnaryOperator<double[]> metric) {
        double[][] points = Arrays.stream(features.rows).map(metric).toArray(double[][]::new);
        double length = 1e-12
                + Math.sqrt(Arrays.stream(points)
                        .mapToDouble(point -> Cholesky.dot(point, point, point.length))
                        .average()
                        .orElseThrow());
        double[][] kernel = new double[points.length][];
        for (int row = 0; row < points.length; row++) {
            kernel[row] = similarities(points[row], points, row + 1, length);
            kernel[row][row] += NOISE;
        }
        double mean = StatUtils.mean(features.labels);
        double[] weights = new Cholesky(kernel)
                .solve(Arrays.stream(features.labels).map(label -> label - mean).toArray());
        return values -> mean
                + Cholesky.dot(
                        weights, similarities(metric.apply(values), points, points.length, length), points.length);
    }

    private static double[] similarities(double[] point, double[][] others, int count, double length) {
        double[] similarities = new double[count];
        for (int at = 0; at < count; at++) {
            double distance = MathArrays.distance(point, others[at]) / length;
            similarities[at] = (1 + distance) * Math.exp(-distance);
        }
        return similarities;
    }

    /** The posterior mean over a fine grid of labels, so that it does not snap to the labels it was shown. */
    private static ToDoubleFunction<double[]> inverse(LabelCurve curve, double floor) {
        Cholesky[] scatters = IntStream.range(0, curve.knots)
                .mapToObj(knot -> curve.scatterNear(knot, floor))
                .toArray(Cholesky[]::new);
        double[] logDeterminants =
                Arrays.stream(scatters).mapToDouble(Cholesky::logDeterminant).toArray();
        int steps = STEPS_A_KNOT * (curve.knots - 1);
        double[] labels = new double[steps + 1];
        double[][] means = new double[steps + 1][];
        int[] nearest = IntStream.rangeClosed(0, steps)
                .map(step -> (step + STEPS_A_KNOT / 2) / STEPS_A_KNOT)
                .toArray();
        Arrays.setAll(labels, step -> curve.lowest + (curve.highest - curve.lowest) * step / steps);
        Arrays.setAll(means, step -> scatters[nearest[step]].whiten(curve.meanAt(labels[step])));
        return values -> {
            double[][] white = Arrays.stream(scatters)
                    .map(scatter -> scatter.whiten(values))
                    .toArray(double[][]::new);
            double[] costs = new double[steps + 1];
            Arrays.setAll(
                    costs,
                    step -> Math.pow(MathArrays.distance(white[nearest[step]], means[step]), 2)
                            + logDeterminants[nearest[step]]);
            double least = StatUtils.min(costs);
            double[] weights = Arrays.stream(costs)
                    .map(cost -> Math.exp((least - cost) / (2 * TEMPERING)))
                    .toArray();
            return Cholesky.dot(weights, labels, labels.length) / StatUtils.sum(weights);
        };
    }
}
