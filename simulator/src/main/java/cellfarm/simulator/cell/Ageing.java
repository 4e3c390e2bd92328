package cellfarm.simulator.cell;

/**
 * How a cell wears. Time and charge each add to its wear, both faster when warm by one Arrhenius law, and capacity and
 * resistance follow from the wear alone. At a wear of 1 a cell without a knee has lost a fifth of its capacity.
 *
 * @param calendarLifeDays to a wear of 1, stored half full at 25 °C
 * @param cycleLife full cycles at 1C and 25 °C to a wear of 1, leaving time aside
 * @param kneeWear where the fade begins to steepen; infinite for never
 */
public record Ageing(double calendarLifeDays, double cycleLife, double activationEnergyJPerMol, double kneeWear) {
    /** Ten years, or a thousand cycles; twice as fast for about every 10 K. */
    public static final Ageing TYPICAL = new Ageing(3650, 1000, 55_000, Double.POSITIVE_INFINITY);

    private static final double GAS_CONSTANT = 8.314462618;
    private static final double ZERO_C_IN_K = 273.15;
    private static final double LOSS_AT_FULL_WEAR = 0.2;
    /** Between the square root of a growing surface film and the straight line of cycling. */
    private static final double FADE_EXPONENT = 0.8;

    private static final double KNEE_STEEPNESS = 1;
    private static final double MOST_LOSS = 0.9;

    public Ageing {
        if (!(calendarLifeDays > 0 && cycleLife > 0 && activationEnergyJPerMol >= 0 && kneeWear >= 0)) {
            throw new IllegalArgumentException(
                    "lives must be above 0, and the activation energy and the knee not below");
        }
    }

    /** The same law, so many times as fast. */
    public Ageing faster(double factor) {
        return new Ageing(calendarLifeDays / factor, cycleLife / factor, activationEnergyJPerMol, kneeWear);
    }

    public Ageing withKneeAt(double wear) {
        return new Ageing(calendarLifeDays, cycleLife, activationEnergyJPerMol, wear);
    }

    /** How many times as fast as at 25 °C. */
    public double accelerationAt(double temperatureC) {
        return Math.exp(activationEnergyJPerMol
                / GAS_CONSTANT
                * (1 / (ZERO_C_IN_K + CellModel.ROOM_C) - 1 / (ZERO_C_IN_K + temperatureC)));
    }

    /** A full cell wears 2.7 times as fast as an empty one, and charge at 2C a fifth more than at 1C. */
    double wearPerS(double soc, double temperatureC, double ratedCapacitiesPerHour) {
        double calendar = Math.exp(Math.max(0, Math.min(1, soc)) - 0.5) / (calendarLifeDays * 86_400);
        double cycling = ratedCapacitiesPerHour / 3600 / 2 / cycleLife * (0.8 + 0.2 * ratedCapacitiesPerHour);
        return accelerationAt(temperatureC) * (calendar + cycling);
    }

    /** The share of its first capacity that a cell has lost. */
    double lossAt(double wear) {
        double pastKnee = Math.max(0, wear - kneeWear);
        return Math.min(
                MOST_LOSS, LOSS_AT_FULL_WEAR * Math.pow(wear, FADE_EXPONENT) + KNEE_STEEPNESS * pastKnee * pastKnee);
    }

    /** By the time that a fifth is lost, R0 has grown by 20 % and the arcs by 60 %. */
    Flaws flawsAt(double wear) {
        double loss = lossAt(wear);
        return new Flaws(1 - loss, 1 + loss, 1 + 3 * loss, Double.POSITIVE_INFINITY);
    }
}
