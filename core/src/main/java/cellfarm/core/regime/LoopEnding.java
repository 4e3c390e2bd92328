package cellfarm.core.regime;

/** Ends a loop after a pass in which a measure reached a threshold. */
public record LoopEnding(Measure measure, Ending.Direction direction, Amount threshold) {
    /** What is watched, in the unit its threshold has. */
    public enum Measure {
        /** Seconds that the loop has run. */
        TIME,
        /** At the end of any step of the pass. */
        VOLTAGE,
        /** From 0 to 1, at the end of the pass. */
        SOC,
        /** In °C, at the end of the pass. */
        TEMPERATURE,
        /** What the pass discharged, in Ah. */
        CAPACITY,
        /** What the pass discharged, as a share of what the first did. */
        RETENTION
    }
}
