package cellfarm.agent.instrument;

import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;

/**
 * A sample in units. The temperatures are the extremes of the sensors on the cell.
 *
 * @param timeMicros since the program's start
 */
public record Reading(long timeMicros, double voltageV, double currentA, double hottestC, double coldestC) {
    public static Reading of(Sample sample, Calibration calibration) {
        double hottestC = Double.NEGATIVE_INFINITY;
        double coldestC = Double.POSITIVE_INFINITY;
        for (int sensor = 0; sensor < Sample.CELL_SENSORS; sensor++) {
            if (calibration.isFitted(sensor)) {
                double temperatureC = calibration.temperature().toUnits(sample.temperatureCounts()[sensor]);
                hottestC = Math.max(hottestC, temperatureC);
                coldestC = Math.min(coldestC, temperatureC);
            }
        }
        return new Reading(
                sample.timeMicros(),
                calibration.voltage().toUnits(sample.voltageCounts()),
                calibration.current().toUnits(sample.currentCounts()),
                hottestC,
                coldestC);
    }
}
