package cellfarm.analysis.model;

import java.util.Arrays;
/** Weighted least squares in a few unknowns, none of which may be negative. It keeps only the normal equations. */
public final class NonNegativeFit {
    private static final double RIDGE = 1e-10;

    private final double[][] products;
    private final double[] right;

    /** Every subset of the unknowns is tried, so keep them under ten. */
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
        double[] best = new double[right.length];
        double mostExplained = 0;
        for (int subset = 1; subset < 1 << right.length; subset++) {
            double[] solution = solve(subset);
            double explained = Cholesky.dot(solution, right, right.length);
            if (explained > mostExplained && Arrays.stream(solution).allMatch(value -> value >= 0)) {
                mostExplained = explained;
                best = solution;
            }
        }
        return best;
    }

    private double[] solve(int subset) {
        double[][] matrix = new double[right.length][right.length];
        double[] vector = new double[right.length];
        for (int row = 0; row < right.length; row++) {
            boolean used = (subset >> row & 1) == 1 && products[row][row] > 0;
            for (int column = 0; used && column < row; column++) {
                matrix[row][column] = (subset >> column & 1) * products[row][column];
            }
            matrix[row][row] = used ? products[row][row] * (1 + RIDGE) : 1;
            vector[row] = used ? right[row] : 0;
        }
        return new Cholesky(matrix).solve(vector);
    }
}
