package cellfarm.analysis.impedance;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * A circuit that can take the shape of any cell: a resistor, a capacitor, an inductor, and RC pairs whose time constants
 * are spaced evenly in the logarithm. Its impedance is linear in its unknowns: R, 1/C, L and each pair's resistance.
 */
final class Ladder {
    static final int RESISTOR = 0;
    static final int CAPACITOR = 1;
    static final int INDUCTOR = 2;
    static final int FIRST_PAIR = 3;
    private static final double PAIRS_A_DECADE = 4;

    private final double[] timeConstantsS;

    Ladder(double shortestS, double longestS) {
        int pairs = 1 + (int) Math.ceil(PAIRS_A_DECADE * Math.log10(longestS / shortestS));
        timeConstantsS = IntStream.range(0, pairs)
                .mapToDouble(pair -> shortestS * Math.pow(10, pair / PAIRS_A_DECADE))
                .toArray();
    }

    int size() {
        return FIRST_PAIR + timeConstantsS.length;
    }

    double timeConstantS(int element) {
        return timeConstantsS[element - FIRST_PAIR];
    }

    /** The real parts, then the imaginary parts, of each element's impedance when its unknown is 1. */
    double[][] parts(double frequencyHz) {
        double omega = 2 * Math.PI * frequencyHz;
        double[][] parts = new double[2][size()];
        parts[0][RESISTOR] = 1;
        parts[1][CAPACITOR] = -1 / omega;
        parts[1][INDUCTOR] = omega;
        for (int element = FIRST_PAIR; element < size(); element++) {
            double turn = omega * timeConstantS(element);
            parts[0][element] = 1 / (1 + turn * turn);
            parts[1][element] = -turn / (1 + turn * turn);
        }
        return parts;
    }

    Complex impedanceOhm(double[] unknowns, double frequencyHz) {
        double[][] parts = parts(frequencyHz);
        double realOhm = 0;
        double imagOhm = 0;
        for (int element = 0; element < size(); element++) {
            realOhm += unknowns[element] * parts[0][element];
            imagOhm += unknowns[element] * parts[1][element];
        }
        return new Complex(realOhm, imagOhm);
    }

    /** Each element's voltage, for an unknown of 1, at the end of each step of a current. */
    final class Response {
        /** The amplifier's current is within 2 % of a new value after 200 µs. */
        private static final double SETTLING_S = 50e-6;

        final double[] voltages = new double[size()];
        private final double[] kept = new double[size()];
        private final double[] late = new double[size()];
        private double stepS = Double.NaN;

        void hold(double currentA, double durationS) {
            if (!(Math.abs(durationS - stepS) < 1e-6 * durationS)) {
                prepare(durationS);
            }
            double fallA = voltages[RESISTOR] - currentA;
            voltages[RESISTOR] = currentA;
            voltages[CAPACITOR] += currentA * durationS + fallA * late[CAPACITOR];
            for (int pair = FIRST_PAIR; pair < voltages.length; pair++) {
                voltages[pair] = currentA + kept[pair] * (voltages[pair] - currentA) + fallA * late[pair];
            }
        }

        private void prepare(double durationS) {
            stepS = durationS;
            double unsettled = Math.exp(-durationS / SETTLING_S);
            late[CAPACITOR] = SETTLING_S * (1 - unsettled);
            for (int pair = FIRST_PAIR; pair < voltages.length; pair++) {
                double apart = timeConstantS(pair) / SETTLING_S - 1;
                kept[pair] = Math.exp(-durationS / timeConstantS(pair));
                late[pair] =
                        Math.abs(apart) < 1e-6 ? unsettled * durationS / SETTLING_S : (kept[pair] - unsettled) / apart;
            }
        }
    }
}
