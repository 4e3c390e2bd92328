package cellfarm.analysis.circuit;

import cellfarm.core.input.BadInputException;

/** The values that a parameter may take, ends included. */
public record Bound(double low, double high) {
    public Bound {
        if (!(low >= 0 && high >= low && high > 0 && Double.isFinite(low))) {
            throw new BadInputException("a parameter cannot lie from " + low + " to " + high
                    + "; values are above zero, the lower one first");
        }
    }

    public static Bound fixed(double value) {
        return new Bound(value, value);
    }
}
