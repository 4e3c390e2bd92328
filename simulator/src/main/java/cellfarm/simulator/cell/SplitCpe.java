package cellfarm.simulator.cell;

import java.util.ArrayList;
import java.util.List;

/**
 * A ladder of equal constant-phase elements joined by equal resistors (Scott and Hasan, IEEE Access, 2019).
 *
 * @param q of all the elements together, in S·s^exponent
 */
record SplitCpe(double q, double exponent, int ways, double joinOhm) {
    private static final double LOG_SPACING = 0.5;
    private static final double QUICKEST_S = 0.02;

    /**
     * RC pairs that, in series with a capacitance, have the ladder's impedance. A CPE relaxes at every time constant;
     * the slowest of them act as that capacitance, which in a cell is the slope of the open-circuit voltage.
     */
    Arc beside(double capacitanceF, Dependence dependence) {
        double slowestS = Math.pow(capacitanceF * cpeDensity() / (1 - exponent), 1 / (1 - exponent));
        List<Arc.Pair> pairs = new ArrayList<>();
        for (double tauS = slowestS * Math.exp(-LOG_SPACING / 2); tauS > QUICKEST_S; tauS *= Math.exp(-LOG_SPACING)) {
            pairs.add(new Arc.Pair(densityOhm(tauS) * LOG_SPACING, tauS));
        }
        return new Arc(List.copyOf(pairs), dependence);
    }

    private double cpeDensity() {
        return Math.sin(exponent * Math.PI) / (Math.PI * q);
    }

    /** Resistance per unit of ln τ. The ladder's modes are one whole CPE and a depressed arc for each resistor. */
    private double densityOhm(double tauS) {
        double power = Math.pow(tauS, exponent);
        double densityOhm = cpeDensity() * power;
        for (int mode = 1; mode < ways; mode++) {
            double cosine = Math.cos(mode * Math.PI / ways);
            double eigenvalue = 2 - 2 * cosine;
            double arcOhm = (1 + cosine) / ways * joinOhm / eigenvalue;
            double ratio = power * ways * eigenvalue / (q * joinOhm);
            densityOhm += arcOhm
                    * Math.sin(exponent * Math.PI)
                    / Math.PI
                    / (ratio + 1 / ratio + 2 * Math.cos(exponent * Math.PI));
        }
        return densityOhm;
    }
}
