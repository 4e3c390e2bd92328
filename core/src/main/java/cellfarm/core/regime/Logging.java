package cellfarm.core.regime;

/**
 * Which samples are stored: one that is this far from the last stored in time, voltage or current. Infinity switches a
 * criterion off. Both sides of a step change, and all of an excitation, are always stored.
 */
public record Logging(double periodS, double voltageChangeV, double currentChangeA) {
    public static final Logging EVERY_SAMPLE = new Logging(0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
}
