package cellfarm.analysis.impedance;

import org.apache.commons.math3.complex.Complex;

/** The discrete Fourier transform of a voltage and a current at chosen frequencies, for samples at any times. */
final class Phasors {
    private final double[] frequenciesHz;
    private final double[][] sums;
    private double[] cosines = new double[0];
    private double[] sines = new double[0];
    private double weights;
    private double squaredWeights;

    Phasors(double[] frequenciesHz) {
        this.frequenciesHz = frequenciesHz;
        sums = new double[frequenciesHz.length][4];
    }

    void add(double[] timesS, double[] rowWeights, double[] voltagesV, double[] currentsA, int rows) {
        for (int row = 0; row < rows; row++) {
            weights += rowWeights[row];
            squaredWeights += rowWeights[row] * rowWeights[row];
        }
        if (cosines.length < rows) {
            cosines = new double[rows];
            sines = new double[rows];
        }
        for (int line = 0; line < frequenciesHz.length; line++) {
            Basis.tone(frequenciesHz[line], timesS, rows, cosines, sines);
            double realV = 0;
            double imagV = 0;
            double realA = 0;
            double imagA = 0;
            for (int row = 0; row < rows; row++) {
                double cosine = rowWeights[row] * cosines[row];
                double sine = rowWeights[row] * sines[row];
                realV += cosine * voltagesV[row];
                imagV -= sine * voltagesV[row];
                realA += cosine * currentsA[row];
                imagA -= sine * currentsA[row];
            }
            sums[line][0] += realV;
            sums[line][1] += imagV;
            sums[line][2] += realA;
            sums[line][3] += imagA;
        }
    }

    Complex voltageV(int line) {
        return new Complex(sums[line][0], sums[line][1]).multiply(2 / weights);
    }

    Complex currentA(int line) {
        return new Complex(sums[line][2], sums[line][3]).multiply(2 / weights);
    }

    /** The variance of either part of a phasor, for noise of unit variance. */
    double noiseGain() {
        return 2 * squaredWeights / (weights * weights);
    }
}
