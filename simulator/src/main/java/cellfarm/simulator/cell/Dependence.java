package cellfarm.simulator.cell;

/**
 * How an element's value follows the cell's state: {@code (1 + emptyRise (1 − SoC)^steepness)} times an Arrhenius term. It is 1
 * for a full cell at 25 °C.
 *
 * @param activationK the activation energy over the gas constant
 */
record Dependence(double emptyRise, int steepness, double activationK) {
    static final Dependence NONE = new Dependence(0, 0);

    private static final double ZERO_C_IN_K = 273.15;

    Dependence(double emptyRise, double activationK) {
        this(emptyRise, 3, activationK);
    }

    double factor(double soc, double temperatureC) {
        double emptiness = 1 - Math.max(0, Math.min(1, soc));
        // A runaway cell gets hotter than any law holds; its circuit must stay finite.
        double temperatureK = ZERO_C_IN_K + Math.max(-60, Math.min(150, temperatureC));
        double rise = emptyRise;
        for (int k = 0; k < steepness; k++) {
            rise *= emptiness;
        }
        return (1 + rise) * Math.exp(activationK * (1 / temperatureK - 1 / (ZERO_C_IN_K + CellModel.ROOM_C)));
    }
}
