package cellfarm.analysis.circuit;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** How well the data hold each parameter at the best fit. */
final class Uncertainty {
    /** Two sigmas. */
    private static final double SIGNIFICANT_RISE = 4;
    /** Below this relative error χ² is a parabola, and needs no probing. */
    private static final double SURELY_DETERMINED = 0.03;
    /** No spectrum is truer than this, however well it fits. */
    private static final double LEAST_SCATTER = 1e-7;

    private static final double LEAST_SINGULAR_VALUE = 1e-12;
    private static final int PROBE_TRIALS = 25;

    private final Misfit misfit;
    private final Box box;
    private final double[] best;
    private final double chi2;
    private final double variance;
    private final double[] errors;

    Uncertainty(Misfit misfit, Box box, double[] best) {
        this.misfit = misfit;
        this.box = box;
        this.best = best;
        chi2 = misfit.chi2(best);
        int[] free = box.free();
        variance = Math.max(LEAST_SCATTER * LEAST_SCATTER, chi2 / (2 * misfit.real.length - free.length));
        errors = new double[best.length];
        if (free.length > 0) {
            SingularValueDecomposition parts = new SingularValueDecomposition(jacobian(free));
            double[] singular = parts.getSingularValues();
            for (int index = 0; index < free.length; index++) {
                double[] row = parts.getV().getRow(index);
                Arrays.setAll(row, axis -> row[axis] / Math.max(LEAST_SINGULAR_VALUE, singular[axis]));
                errors[free[index]] = Math.sqrt(variance) * MathArrays.safeNorm(row);
            }
        }
    }

    private RealMatrix jacobian(int[] free) {
        double[][] rows = new double[2 * misfit.real.length][free.length];
        for (int at = 0; at < misfit.real.length; at++) {
            double weight = Math.sqrt(misfit.weights[at]);
            for (int index = 0; index < free.length; index++) {
                rows[2 * at][index] = weight * misfit.response.realSlopes[free[index]][at];
                rows[2 * at + 1][index] = weight * misfit.response.imagSlopes[free[index]][at];
            }
        }
        return new Array2DRowRealMatrix(rows, false);
    }

    FittedParameter parameter(int index, @Nullable Bound bound) {
        Circuit circuit = misfit.circuit;
        String name = circuit.parameterNames().get(index);
        double value = circuit.value(index, best[index]);
        if (bound != null && box.isFixed(index)) {
            return new FittedParameter(name, bound.low(), 0, true, circuit.unit(index), true);
        }
        double relativeError = circuit.isExponent(index) ? errors[index] / value : errors[index];
        // An exponent of 1 is a capacitor: an answer, where any other bound is an obstacle.
        boolean onBound = best[index] <= box.low[index]
                || (best[index] >= box.high[index] && !(circuit.isExponent(index) && value == 1));
        boolean determined = !onBound
                && relativeError < Math.log(2) / 2
                && (relativeError < SURELY_DETERMINED
                        || (isRuledOut(index, value * 2) && isRuledOut(index, value / 2)));
        return new FittedParameter(name, value, value * relativeError, determined, circuit.unit(index), false);
    }

    /** Whether the fit is clearly worse with this value, however the other parameters make up for it. */
    private boolean isRuledOut(int index, double value) {
        double coordinate = misfit.circuit.coordinate(index, value);
        return box.clamp(index, coordinate) != coordinate
                || new Descent(misfit, box.fixing(index, coordinate), best)
                                .advance(PROBE_TRIALS, 1e-4)
                                .chi2()
                        > chi2 + SIGNIFICANT_RISE * variance;
    }
}
