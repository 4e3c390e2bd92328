package cellfarm.agent.safety;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import org.jspecify.annotations.Nullable;

/** Finds sensors that are lost, or that keep giving one value. */
public final class SensorWatch {
    // An LM335 that is cut off or shorted reads far outside these.
    private static final double LOWEST_C = -70;
    private static final double HIGHEST_C = 150;
    /** Noise spans some fifty counts, so this many equal readings do not come by chance. */
    private static final int FROZEN_SAMPLES = 10;
    // A temperature may rest on one count, but not while its neighbours move or a hard current warms the cell.
    private static final double OTHERS_MOVED_K = 3;
    private static final double HARD_C_RATE = 0.45;
    private static final double HARD_CAPACITY_SHARE = 0.5;

    private final Calibration calibration;
    private final double fullScaleA;
    private final double capacityAh;
    private final boolean noisy;
    private final double[] meanWhenMovedC = new double[Sample.CELL_SENSORS];
    private final double[] hardAhSinceMoved = new double[Sample.CELL_SENSORS];
    private @Nullable Sample last;
    private int equalVoltages;
    private int equalCurrents;

    public SensorWatch(Calibration calibration, double fullScaleA, double capacityAh, boolean noisy) {
        this.noisy = noisy;
        this.fullScaleA = fullScaleA;
        this.calibration = calibration;
        this.capacityAh = capacityAh;
    }

    /** The first fitted sensor that is lost, or null. */
    static @Nullable String lost(Sample sample, Calibration calibration) {
        for (int sensor = 0; sensor < Sample.CELL_SENSORS; sensor++) {
            double temperatureC = calibration.temperature().toUnits(sample.temperatureCounts()[sensor]);
            if (calibration.isFitted(sensor) && (temperatureC < LOWEST_C || temperatureC > HIGHEST_C)) {
                return "lost sensor: temperature " + (sensor + 1) + " reads " + Words.celsius(temperatureC);
            }
        }
        return null;
    }

    /** What is wrong with a sensor, or null. The sample came {@code sinceLastMicros} after the one before. */
    public @Nullable String check(Sample sample, Reading reading, long sinceLastMicros) {
        Sample before = last;
        last = sample;
        String lost = lost(sample, calibration);
        if (lost != null) {
            return lost;
        }
        equalVoltages = before != null && before.voltageCounts() == sample.voltageCounts() ? equalVoltages + 1 : 1;
        equalCurrents = before != null && before.currentCounts() == sample.currentCounts() ? equalCurrents + 1 : 1;
        if (noisy && equalVoltages >= FROZEN_SAMPLES) {
            return "frozen sensor: the voltage stays at exactly " + Words.volts(reading.voltageV());
        }
        // At full scale the converter clips, which hides the noise.
        if (noisy && equalCurrents >= FROZEN_SAMPLES && Math.abs(reading.currentA()) < 0.99 * fullScaleA) {
            return "frozen sensor: the current stays at exactly " + Words.amperes(reading.currentA());
        }
        return frozenTemperature(before, sample, reading, sinceLastMicros);
    }

    private @Nullable String frozenTemperature(
            @Nullable Sample before, Sample sample, Reading reading, long sinceLastMicros) {
        double meanC = (reading.hottestC() + reading.coldestC()) / 2;
        double currentA = Math.abs(reading.currentA());
        double hardAh = currentA > HARD_C_RATE * capacityAh ? currentA * sinceLastMicros / 3.6e9 : 0;
        for (int sensor = 0; sensor < Sample.CELL_SENSORS; sensor++) {
            int counts = sample.temperatureCounts()[sensor];
            if (!calibration.isFitted(sensor) || before == null || before.temperatureCounts()[sensor] != counts) {
                meanWhenMovedC[sensor] = meanC;
                hardAhSinceMoved[sensor] = 0;
                continue;
            }
            hardAhSinceMoved[sensor] += hardAh;
            if (2 * Math.abs(meanC - meanWhenMovedC[sensor]) > OTHERS_MOVED_K
                    || hardAhSinceMoved[sensor] > HARD_CAPACITY_SHARE * capacityAh) {
                return "frozen sensor: temperature " + (sensor + 1) + " stays at exactly "
                        + Words.celsius(calibration.temperature().toUnits(counts));
            }
        }
        return null;
    }
}
