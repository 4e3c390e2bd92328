package cellfarm.core.regime;

/** Ends a step once a measure has reached a threshold, rising to it or falling to it. */
public record Ending(Measure measure, Direction direction, Amount threshold) {
    /** What is watched, in the unit its threshold has. */
    public enum Measure {
        /** Seconds since the step began. */
        TIME,
        VOLTAGE,
        /** The magnitude, in amperes. */
        CURRENT,
        /** The magnitude of the net charge since the step began, in Ah. */
        CHARGE,
        /** From 0 to 1. */
        SOC
    }

    /** From which side the threshold is reached. */
    public enum Direction {
        AT_LEAST,
        AT_MOST
    }
}
