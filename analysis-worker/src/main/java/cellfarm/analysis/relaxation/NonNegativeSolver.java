package cellfarm.analysis.relaxation;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** Lawson and Hanson's least squares with no coefficient below zero, on the normal equations. */
public final class NonNegativeSolver {
    private static final double NEGLIGIBLE_SLOPE = 1e-11;

    private final double[][] products;
    private final double[] wanted;
    private final double[] solution;
    private final List<Integer> positive = new ArrayList<>();

    public NonNegativeSolver(double[][] products, double[] wanted) {
        this.products = products;
        this.wanted = wanted;
        solution = new double[wanted.length];
    }

    /** Solves with these additions to the diagonal, going on from the last solution. */
    public double[] solve(double[] ridge) {
        settle(ridge);
        for (int round = 0; round < 5 * wanted.length; round++) {
            int steepest = -1;
            double steepestSlope = NEGLIGIBLE_SLOPE;
            for (int index = 0; index < wanted.length; index++) {
                double slope = solution[index] > 0 ? 0 : wanted[index] - dot(products[index], solution);
                if (slope > steepestSlope) {
                    steepest = index;
                    steepestSlope = slope;
                }
            }
            if (steepest < 0) {
                break;
            }
            positive.add(steepest);
            settle(ridge);
        }
        return solution.clone();
    }

    /** Moves to the best solution among the positive coefficients, dropping each that reaches zero on the way. */
    private void settle(double[] ridge) {
        while (!positive.isEmpty()) {
            double[] free = unconstrained(ridge);
            double share = 1;
            int blocking = -1;
            for (int at = 0; at < free.length; at++) {
                double now = solution[positive.get(at)];
                double reaches = now == 0 ? 0 : now / (now - free[at]);
                if (free[at] <= 0 && reaches <= share) {
                    share = reaches;
                    blocking = at;
                }
            }
            for (int at = 0; at < free.length; at++) {
                int index = positive.get(at);
                solution[index] =
                        at == blocking ? 0 : Math.max(0, solution[index] + share * (free[at] - solution[index]));
            }
            if (blocking < 0) {
                return;
            }
            positive.removeIf(index -> solution[index] == 0);
        }
    }

    private double[] unconstrained(double[] ridge) {
        double[][] matrix = new double[positive.size()][positive.size()];
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix.length; column++) {
                matrix[row][column] = products[positive.get(row)][positive.get(column)];
            }
            matrix[row][row] += ridge[positive.get(row)];
        }
        return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 1e-9, 0)
                .getSolver()
                .solve(new ArrayRealVector(
                        positive.stream().mapToDouble(index -> wanted[index]).toArray(), false))
                .toArray();
    }

    static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int at = 0; at < one.length; at++) {
            sum += one[at] * other[at];
        }
        return sum;
    }
}
