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
        /** The magnitude of the net energy since the step began, in Wh. */
        ENERGY,
        /** From 0 to 1. */
        SOC,
        /** Of the hottest sensor on the cell, in °C. */
        TEMPERATURE,
        /** The magnitude of dV/dt, in V/s. */
        VOLTAGE_SLOPE,
        /** How far the voltage is below its peak in this step, in V: −ΔV. */
        VOLTAGE_DROP,
        /** Signed dT/dt, in K/s. */
        TEMPERATURE_SLOPE
    }

    /** From which side the threshold is reached. */
    public enum Direction {
        AT_LEAST,
        AT_MOST
    }
}
