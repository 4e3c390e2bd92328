package cellfarm.agent.amplifier;

import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Scale;

/**
 * Everything that the amplifier's published message table leaves open. A rack file may change each under
 * {@code protocol}; docs/amplifier.md lists them.
 *
 * @param dividerRatio between an LM335 sensor and the 12-bit converter
 * @param closedLoopBelowHz the PI controller distorts faster sines, so they are played in open loop
 */
public record Assumptions(
        int baud,
        String lineEnding,
        int frequencyWidth,
        int sineRepetitionsWidth,
        int firstConfiguration,
        String readyMessage,
        String configurationMessage,
        String rateMessage,
        double dividerRatio,
        double converterReferenceV,
        double heatSinkLimitC,
        double closedLoopBelowHz,
        int slewRate,
        int integralGain,
        int voltageOffsetCounts,
        int currentOffsetCounts,
        int controlOffsetCounts) {
    public static final Assumptions DEFAULT = new Assumptions(
            921_600, "\n", 10, 5, 1, "READY", "CONFIG", "RATE", 0.75, 3.3, 85, 1000, 1000, 1000, 0, 0, 0);

    static final int FULL_SCALE_COUNTS = 8_388_607;
    static final int TEMPERATURE_FULL_SCALE_COUNTS = 4095;

    private static final double FULL_SCALE_V = 5.6;
    private static final double FULL_SCALE_A = 50;
    private static final double SENSOR_V_PER_K = 0.01;
    private static final double ZERO_CELSIUS_K = 273.15;

    /** The calibration of a unit that is exactly as designed. */
    public Calibration nominalCalibration(int fittedSensors) {
        return new Calibration(
                new Scale(FULL_SCALE_V / FULL_SCALE_COUNTS, 0),
                new Scale(FULL_SCALE_A / FULL_SCALE_COUNTS, 0),
                new Scale(
                        converterReferenceV / TEMPERATURE_FULL_SCALE_COUNTS / dividerRatio / SENSOR_V_PER_K,
                        -ZERO_CELSIUS_K),
                fittedSensors);
    }
}
