package cellfarm.simulator.cell;

import java.util.ArrayList;
import java.util.List;

/** Parallel RC pairs in series, whose resistances follow one law while their capacitances stay as they are. */
record Arc(List<Pair> pairs, Dependence dependence) {
    private static final int PAIRS_EACH_SIDE = 3;
    private static final double LOG_SPACING = 0.6 * Math.log(10);

    /** A resistor and a capacitor in parallel. */
    record Pair(double resistanceOhm, double timeConstantS) {}

    static Arc ideal(double resistanceOhm, double timeConstantS, Dependence dependence) {
        return new Arc(List.of(new Pair(resistanceOhm, timeConstantS)), dependence);
    }

    /** R/(1 + (sτ)^α), a resistor across a CPE: each pair takes its band of the Cole-Cole distribution of τ. */
    static Arc depressed(double resistanceOhm, double timeConstantS, double exponent, Dependence dependence) {
        List<Pair> pairs = new ArrayList<>();
        double shareBelow = 0;
        for (int k = -PAIRS_EACH_SIDE; k <= PAIRS_EACH_SIDE; k++) {
            double shareUpTo = k == PAIRS_EACH_SIDE ? 1 : coleColeShare((k + 0.5) * LOG_SPACING, exponent);
            pairs.add(new Pair(resistanceOhm * (shareUpTo - shareBelow), timeConstantS * Math.exp(k * LOG_SPACING)));
            shareBelow = shareUpTo;
        }
        return new Arc(List.copyOf(pairs), dependence);
    }

    private static double coleColeShare(double logTime, double exponent) {
        double angle = exponent * Math.PI;
        return 0.5 + Math.atan(Math.tan(angle / 2) * Math.tanh(exponent * logTime / 2)) / angle;
    }

    /** The same capacitances, behind so many times the resistance. */
    Arc grown(double factor) {
        return new Arc(
                pairs.stream()
                        .map(pair -> new Pair(pair.resistanceOhm() * factor, pair.timeConstantS() * factor))
                        .toList(),
                dependence);
    }

    /** The same shape and time constants, so many times as resistive. */
    Arc times(double factor) {
        return new Arc(
                pairs.stream()
                        .map(pair -> new Pair(pair.resistanceOhm() * factor, pair.timeConstantS()))
                        .toList(),
                dependence);
    }
}
