package cellfarm.analysis.circuit;

import java.util.List;

/** The kinds of element, by their symbol in a circuit string, with the units of their parameters in order. */
enum Element {
    RESISTOR("R", "ohm"),
    CAPACITOR("C", "F"),
    INDUCTOR("L", "H"),
    CONSTANT_PHASE("CPE", "S s^alpha", Element.EXPONENT),
    WARBURG("W", "ohm s^-1/2"),
    BLOCKED_WARBURG("Wo", "ohm", "s"),
    OPEN_WARBURG("Ws", "ohm", "s"),
    MODIFIED_INDUCTOR("La", "ohm^(1/alpha) s", Element.EXPONENT),
    ZARC("Zarc", "ohm", "s", Element.EXPONENT),
    RC_PAIR("K", "ohm", "s"),
    GERISCHER("G", "ohm", "s"),
    FINITE_GERISCHER("Gs", "ohm", "s", "1"),
    POROUS_ELECTRODE("T", "ohm", "ohm", "1", "s"),
    TRANSMISSION_LINE("TLMQ", "ohm", "S s^alpha", Element.EXPONENT),
    SPLIT_CPE("SCPE", "S s^alpha", Element.EXPONENT, "ohm");

    /** Stands for the unit of a parameter between 0 and 1. Every other parameter is positive. */
    static final String EXPONENT = "";

    final String symbol;
    private final String units;

    Element(String symbol, String... units) {
        this.symbol = symbol;
        this.units = String.join(",", units);
    }

    List<String> units() {
        return List.of(units.split(",", -1));
    }

    /**
     * Parameters with which the element is about {@code ohm} at the angular frequency 1/{@code tauS}.
     *
     * @param shape a positive number of about 1, for what that leaves open
     */
    double[] typical(double ohm, double tauS, double exponent, double shape) {
        double admittance = Math.pow(tauS, exponent) / ohm;
        return switch (this) {
            case RESISTOR -> new double[] {ohm};
            case CAPACITOR -> new double[] {tauS / ohm};
            case INDUCTOR -> new double[] {tauS * ohm};
            case CONSTANT_PHASE -> new double[] {admittance, exponent};
            case WARBURG -> new double[] {ohm / Math.sqrt(tauS)};
            case BLOCKED_WARBURG, OPEN_WARBURG, RC_PAIR, GERISCHER -> new double[] {ohm, tauS};
            case MODIFIED_INDUCTOR -> new double[] {tauS * Math.pow(ohm, 1 / exponent), exponent};
            case ZARC -> new double[] {ohm, tauS, exponent};
            case FINITE_GERISCHER -> new double[] {ohm, tauS, shape};
            case POROUS_ELECTRODE -> new double[] {ohm, ohm * shape, shape, tauS};
            case TRANSMISSION_LINE -> new double[] {ohm, admittance, exponent};
            case SPLIT_CPE -> new double[] {admittance, exponent, ohm * shape / Formulas.RUNGS};
        };
    }
}
