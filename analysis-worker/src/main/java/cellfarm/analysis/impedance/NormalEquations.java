package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Least squares by the sweep operator (Goodnight, The American Statistician 33, 1979), which takes regressors in one
 * at a time and so lets the model be chosen after a single pass. Once some columns are included, the entry of two
 * included columns is minus their inverse Gram entry; of an included and another, the regression coefficient; of two
 * others, the product of their residuals.
 */
final class NormalEquations {
    /** A column with less of its energy left than this is a combination of those already included. */
    private static final double INDEPENDENT_SHARE = 1e-7;

    private final double[][] lower;
    private final double[] energies;
    private final boolean[] included;

    NormalEquations(int columns) {
        lower = new double[columns][];
        Arrays.setAll(lower, column -> new double[column + 1]);
        energies = new double[columns];
        included = new boolean[columns];
    }

    /** Adds rows, of which only the listed columns, in rising order, are not zero. */
    void add(double[][] columns, int[] listed, int rows) {
        for (int at = 0; at < listed.length; at++) {
            int column = listed[at];
            int other = 0;
            for (; other + 3 <= at; other += 4) {
                addFour(columns, column, listed, other, rows);
            }
            for (; other <= at; other++) {
                lower[column][listed[other]] += dot(columns[column], columns[listed[other]], rows);
            }
            energies[column] = lower[column][column];
        }
    }

    /** Four products at once read the shared column once, and reading is what limits them. */
    private void addFour(double[][] columns, int column, int[] listed, int from, int rows) {
        double[] shared = columns[column];
        double[] first = columns[listed[from]];
        double[] second = columns[listed[from + 1]];
        double[] third = columns[listed[from + 2]];
        double[] fourth = columns[listed[from + 3]];
        double withFirst = 0;
        double withSecond = 0;
        double withThird = 0;
        double withFourth = 0;
        for (int row = 0; row < rows; row++) {
            double value = shared[row];
            withFirst += value * first[row];
            withSecond += value * second[row];
            withThird += value * third[row];
            withFourth += value * fourth[row];
        }
        lower[column][listed[from]] += withFirst;
        lower[column][listed[from + 1]] += withSecond;
        lower[column][listed[from + 2]] += withThird;
        lower[column][listed[from + 3]] += withFourth;
    }

    private static double dot(double[] left, double[] right, int rows) {
        // Four sums, since one would wait for each addition to finish.
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int row = 0;
        for (; row < rows - 3; row += 4) {
            first += left[row] * right[row];
            second += left[row + 1] * right[row + 1];
            third += left[row + 2] * right[row + 2];
            fourth += left[row + 3] * right[row + 3];
        }
        for (; row < rows; row++) {
            first += left[row] * right[row];
        }
        return first + second + third + fourth;
    }

    double entry(int column, int other) {
        return column >= other ? lower[column][other] : lower[other][column];
    }

    boolean isIncluded(int column) {
        return included[column];
    }

    boolean canInclude(int column) {
        return !included[column] && entry(column, column) > INDEPENDENT_SHARE * energies[column];
    }

    /** How much including a column would lower the target's sum of squared residuals. */
    double gain(int column, int target) {
        return canInclude(column) ? Math.pow(entry(column, target), 2) / entry(column, column) : 0;
    }

    /** Includes a column, unless it adds nothing. */
    void include(int column) {
        if (!canInclude(column)) {
            return;
        }
        double[] crossed = new double[lower.length];
        Arrays.setAll(crossed, other -> entry(column, other));
        double pivot = crossed[column];
        for (int other = 0; other < lower.length; other++) {
            double[] row = lower[other];
            double share = crossed[other] / pivot;
            for (int at = 0; at < row.length; at++) {
                row[at] -= share * crossed[at];
            }
        }
        for (int other = 0; other < lower.length; other++) {
            lower[Math.max(column, other)][Math.min(column, other)] = crossed[other] / pivot;
        }
        lower[column][column] = -1 / pivot;
        included[column] = true;
    }

    int includedCount() {
        return (int)
                IntStream.range(0, included.length).filter(this::isIncluded).count();
    }
}
