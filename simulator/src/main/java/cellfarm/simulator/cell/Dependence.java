package cellfarm.simulator.cell;

/**
 * How an element's value follows the cell's state: {@code (1 + emptyRise (1 − SoC)³)} times an Arrhenius term. It is 1
 * for a full cell at 25 °C.
 *
 * @param activationK the activation energy over the gas constant
 */
record Dependence(double emptyRise, double activationK) {
    private static final double ZERO_C_IN_K = 273.15;

    double factor(double soc, double temperatureC) {
        double emptiness = 1 - Math.max(0, Math.min(1, soc));
        // A runaway cell gets hotter than any law holds; its circuit must stay finite.
        double temperatureK = ZERO_C_IN_K + Math.max(-60, Math.min(150, temperatureC));
        return (1 + emptyRise * emptiness * emptiness * emptiness)
                * Math.exp(activationK * (1 / temperatureK - 1 / (ZERO_C_IN_K + CellModel.ROOM_C)));
    }
}
