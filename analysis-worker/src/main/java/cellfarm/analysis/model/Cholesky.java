package cellfarm.analysis.model;

import java.util.stream.IntStream;

/**
 * The factor L of a positive definite matrix L·Lᵀ. Commons Math keeps its triangular solve to itself, which whitening
 * needs, and refuses a pivot that rounding has brought near zero.
 */
public final class Cholesky {
    private final double[][] lower;

    /** Reads the lower triangle only, and overwrites it. */
    public Cholesky(double[][] matrix) {
        lower = matrix;
        for (int row = 0; row < lower.length; row++) {
            for (int column = 0; column < row; column++) {
                lower[row][column] =
                        (lower[row][column] - dot(lower[row], lower[column], column)) / lower[column][column];
            }
            double pivot = lower[row][row] - dot(lower[row], lower[row], row);
            lower[row][row] = Math.sqrt(Math.max(pivot, 1e-14 * lower[row][row]));
        }
    }

    public static double dot(double[] left, double[] right, int length) {
        double sum = 0;
        for (int at = 0; at < length; at++) {
            sum += left[at] * right[at];
        }
        return sum;
    }

    /** L⁻¹·vector: uncorrelated and of unit variance, if the matrix is the vector's covariance. */
    public double[] whiten(double[] vector) {
        double[] white = new double[vector.length];
        for (int row = 0; row < white.length; row++) {
            white[row] = (vector[row] - dot(lower[row], white, row)) / lower[row][row];
        }
        return white;
    }

    public double[] solve(double[] vector) {
        double[] solution = whiten(vector);
        for (int row = solution.length - 1; row >= 0; row--) {
            solution[row] /= lower[row][row];
            for (int column = 0; column < row; column++) {
                solution[column] -= lower[row][column] * solution[row];
            }
        }
        return solution;
    }

    public double logDeterminant() {
        return 2
                * IntStream.range(0, lower.length)
                        .mapToDouble(at -> Math.log(lower[at][at]))
                        .sum();
    }
}
