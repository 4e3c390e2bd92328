package cellfarm.analysis.learning;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Examples in one view, each feature scaled to no mean and unit variance. */
final class Features {
    final double[][] rows;
    final double[] labels;
    private final View view;
    private final double[] means;
    private final double[] sigmas;

    Features(View view, List<Example> examples) {
        this.view = view;
        double[][] raw = examples.stream().map(view::of).toArray(double[][]::new);
        means = new double[raw[0].length];
        sigmas = new double[means.length];
        for (int feature = 0; feature < means.length; feature++) {
            int column = feature;
            double[] values = Arrays.stream(raw).mapToDouble(row -> row[column]).toArray();
            means[feature] = StatUtils.mean(values);
            sigmas[feature] = Math.sqrt(StatUtils.populationVariance(values)) + 1e-9 * Math.abs(means[feature]) + 1e-30;
        }
        rows = Arrays.stream(raw).map(this::scaled).toArray(double[][]::new);
        labels = examples.stream().mapToDouble(Example::label).toArray();
    }

    double[] of(Example example) {
        return scaled(view.of(example));
    }

    private double[] scaled(double[] raw) {
        return MathArrays.ebeDivide(MathArrays.ebeSubtract(raw, means), sigmas);
    }

    int width() {
        return means.length;
    }

    /** The root-mean-square distance to the nearest example, in standard deviations. */
    double distanceToNearest(Example example) {
        double[] features = of(example);
        return Arrays.stream(rows)
                        .mapToDouble(row -> MathArrays.distance(row, features))
                        .min()
                        .orElseThrow()
                / Math.sqrt(width());
    }
}
