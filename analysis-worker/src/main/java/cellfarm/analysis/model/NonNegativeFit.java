package cellfarm.analysis.model;

import cellfarm.analysis.relaxation.NonNegativeSolver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Weighted least squares in a few unknowns, none of which may be negative. It keeps only the normal equations. */
public final class NonNegativeFit {
    private static final double RIDGE = 1e-10;

    private final double[][] products;
    private final double[] right;

    public NonNegativeFit(int unknowns) {
        products = new double[unknowns][unknowns];
        right = new double[unknowns];
    }

    public void add(double[] terms, double value, double weight) {
        for (int row = 0; row < right.length; row++) {
            right[row] += weight * terms[row] * value;
            for (int column = 0; column < right.length; column++) {
                products[row][column] += weight * (terms[row] * terms[column]);
            }
        }
    }

    public double[] solve() {
        // The solver's thresholds are for numbers near 1.
        double[] scales = IntStream.range(0, right.length)
                .mapToDouble(at -> products[at][at] > 0 ? Math.sqrt(products[at][at]) : 1)
                .toArray();
        double[] wanted = MathArrays.ebeDivide(right, scales);
        double size = MathArrays.safeNorm(wanted) + Double.MIN_NORMAL;
        double[][] scaled = new double[right.length][right.length];
        for (int row = 0; row < right.length; row++) {
            for (int column = 0; column < right.length; column++) {
                scaled[row][column] = products[row][column] / (scales[row] * scales[column]);
            }
        }
        double[] ridge = new double[right.length];
        Arrays.fill(ridge, RIDGE);
        double[] solution = new NonNegativeSolver(scaled, MathArrays.scale(1 / size, wanted)).solve(ridge);
        return MathArrays.ebeDivide(MathArrays.scale(size, solution), scales);
    }
}
