package cellfarm.analysis.soc;

import java.util.Arrays;

/** A resistor with a capacitor across it; with a time constant of 0, the series resistance. */
record Branch(double tauS, Curve resistanceOhm) {
    /** Diffusion is slower than this, and follows temperature and age otherwise than the electrodes' surfaces do. */
    private static final double SLOW_S = 5;

    Branch {
        if (!(tauS >= 0 && tauS < 1e9) || Arrays.stream(resistanceOhm.values()).anyMatch(ohm -> ohm < 0)) {
            throw new IllegalArgumentException("time constants and resistances cannot be negative");
        }
    }

    boolean slow() {
        return tauS > SLOW_S;
    }

    /** The share of a step of current that has reached the resistor after a time. */
    static double settled(double tauS, double afterS) {
        return tauS == 0 ? 1 : -Math.expm1(-afterS / tauS);
    }
}
