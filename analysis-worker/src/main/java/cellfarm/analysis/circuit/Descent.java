package cellfarm.analysis.circuit;

import org.apache.commons.math3.util.MathArrays;

/**
 * One Levenberg-Marquardt descent within a box. Commons Math's knows no bounds and cannot be paused, which the search
 * needs to drop poor starts early.
 */
final class Descent {
    /** Coordinates are logarithms, so this is a factor of about 12. */
    private static final double LONGEST_STEP = 2.5;
    /** A change of an exponent moves the impedance about as much as so many times that change of a logarithm. */
    private static final double EXPONENT_REACH = 8;

    private static final double MOST_DAMPING = 1e8;
    private static final double LEAST_DAMPING = 1e-18;

    private final Misfit misfit;
    private final Box box;
    private final double[][] curvature;
    private final double[][] factor;
    private final double[] downhill;
    private final double[] reach;
    private double[] coordinates;
    private double chi2;
    private double damping;

    Descent(Misfit misfit, Box box, double[] start) {
        this.misfit = misfit;
        this.box = box;
        int size = start.length;
        curvature = new double[size][size];
        factor = new double[size][size];
        downhill = new double[size];
        reach = new double[size];
        coordinates = new double[size];
        for (int index = 0; index < size; index++) {
            reach[index] = misfit.circuit.isExponent(index) ? EXPONENT_REACH : 1;
            coordinates[index] = box.clamp(index, start[index]);
        }
        chi2 = misfit.chi2(coordinates);
        damping = Math.max(LEAST_DAMPING, 0.1 * chi2);
        misfit.normalEquations(curvature, downhill);
    }

    double chi2() {
        return chi2;
    }

    double[] coordinates() {
        return coordinates.clone();
    }

    /** Goes on for so many trial steps, or until two in a row gain less than a share of χ². */
    Descent advance(int trials, double tolerance) {
        int idle = 0;
        for (int trial = 0; trial < trials && idle < 2 && damping < MOST_DAMPING; trial++) {
            double[] step = step();
            double[] next = new double[step.length];
            for (int index = 0; index < step.length; index++) {
                next[index] = box.clamp(index, coordinates[index] + step[index]);
                step[index] = next[index] - coordinates[index];
            }
            double promised = promisedGain(step);
            double reached = promised > 0 ? misfit.chi2(next) : Double.POSITIVE_INFINITY;
            double gain = chi2 - reached;
            if (gain > 0) {
                damping = Math.max(
                        LEAST_DAMPING, damping * (gain > 0.6 * promised ? 0.2 : gain > 0.25 * promised ? 0.8 : 2));
                coordinates = next;
                chi2 = reached;
                misfit.normalEquations(curvature, downhill);
            } else {
                damping *= 6;
            }
            idle = promised >= 0 && promised <= tolerance * chi2 ? idle + 1 : 0;
        }
        return this;
    }

    private double promisedGain(double[] step) {
        double gain = 0;
        for (int row = 0; row < step.length; row++) {
            double across = 0;
            for (int column = 0; column < row; column++) {
                across += curvature[row][column] * step[column];
            }
            gain += step[row] * (2 * downhill[row] - 2 * across - curvature[row][row] * step[row]);
        }
        return gain;
    }

    /** Solves the damped normal equations by Cholesky's method. Not a number when rounding defeats it. */
    private double[] step() {
        int size = downhill.length;
        double[] step = new double[size];
        for (int row = 0; row < size; row++) {
            boolean held = downhill[row] > 0 ? coordinates[row] >= box.high[row] : coordinates[row] <= box.low[row];
            double rest = downhill[row];
            for (int column = 0; column <= row; column++) {
                double sum = curvature[row][column];
                for (int inner = 0; inner < column; inner++) {
                    sum -= factor[row][inner] * factor[column][inner];
                }
                if (column < row) {
                    factor[row][column] = sum / factor[column][column];
                    rest -= factor[row][column] * step[column];
                } else {
                    // An infinite pivot takes a coordinate that presses on its bound out of the equations.
                    factor[row][row] =
                            held ? Double.POSITIVE_INFINITY : Math.sqrt(sum + damping * reach[row] * reach[row]);
                }
            }
            step[row] = rest / factor[row][row];
        }
        double longest = LONGEST_STEP;
        for (int row = size - 1; row >= 0; row--) {
            for (int later = row + 1; later < size; later++) {
                step[row] -= factor[later][row] * step[later];
            }
            step[row] /= factor[row][row];
            longest = Math.max(longest, Math.abs(step[row]) * reach[row]);
        }
        MathArrays.scaleInPlace(LONGEST_STEP / longest, step);
        return step;
    }
}
