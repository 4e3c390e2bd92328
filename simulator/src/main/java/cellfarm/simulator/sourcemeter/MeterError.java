package cellfarm.simulator.sourcemeter;

/** How a unit's meter is off: reading = true value × gain + offset. */
public record MeterError(double voltageGain, double voltageOffsetV, double currentGain, double currentOffsetA) {
    public static final MeterError NONE = new MeterError(1, 0, 1, 0);
}
