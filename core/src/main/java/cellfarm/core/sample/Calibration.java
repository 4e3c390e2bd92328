package cellfarm.core.sample;

/**
 * Turns a channel's counts into volts, amperes and degrees Celsius.
 *
 * @param fittedSensors bit n is set when temperature n of a {@link Sample} has a sensor behind it
 */
public record Calibration(Scale voltage, Scale current, Scale temperature, int fittedSensors) {
    public boolean isFitted(int sensor) {
        return (fittedSensors >> sensor & 1) != 0;
    }
}
