package cellfarm.core.sample;

/** A straight line from counts to a unit: value = counts × perCount + offset. */
public record Scale(double perCount, double offset) {
    public double toUnits(double counts) {
        return counts * perCount + offset;
    }

    public long toCounts(double value) {
        return Math.round((value - offset) / perCount);
    }
}
