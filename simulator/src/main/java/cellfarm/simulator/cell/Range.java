package cellfarm.simulator.cell;

/** The lowest and the highest value of a quantity. */
public record Range(double min, double max) {
    static Range of(double value) {
        return new Range(value, value);
    }

    Range including(double centre, double swing) {
        return centre - swing >= min && centre + swing <= max
                ? this
                : new Range(Math.min(min, centre - swing), Math.max(max, centre + swing));
    }
}
