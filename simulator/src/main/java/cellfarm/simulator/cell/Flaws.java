package cellfarm.simulator.cell;

/**
 * How a cell differs from a sound one.
 *
 * @param seriesFactor scales R0, as a poor weld or too little electrolyte does
 * @param arcFactor scales the arcs at the same capacitance, as a surface film does
 * @param shortOhm a soft short inside the cell; infinite for none
 */
public record Flaws(double capacityFactor, double seriesFactor, double arcFactor, double shortOhm) {
    public static final Flaws NONE = new Flaws(1, 1, 1, Double.POSITIVE_INFINITY);

    public Flaws {
        if (!(capacityFactor > 0 && seriesFactor > 0 && arcFactor > 0 && shortOhm > 0)) {
            throw new IllegalArgumentException("a flaw's factors and resistance must be above 0");
        }
    }

    public Flaws withCapacity(double factor) {
        return new Flaws(factor, seriesFactor, arcFactor, shortOhm);
    }

    public Flaws withResistance(double series, double arcs) {
        return new Flaws(capacityFactor, series, arcs, shortOhm);
    }

    public Flaws withSoftShort(double resistanceOhm) {
        return new Flaws(capacityFactor, seriesFactor, arcFactor, resistanceOhm);
    }
}
