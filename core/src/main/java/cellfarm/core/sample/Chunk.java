package cellfarm.core.sample;

import java.util.List;

/**
 * Consecutive stored samples of one step, by column. It holds 1 to {@link #MAX_SAMPLES} samples whose time never falls,
 * and its arrays are never changed.
 *
 * @param stepCount the step it belongs to, counted from 1 through the run
 * @param atFirst the run's totals at the first sample
 * @param atLast the run's totals at the last sample
 * @param temperatureCounts indexed by sensor, then by sample
 */
@SuppressWarnings("ArrayRecordComponent") // Columns of primitives are the point of a chunk.
public record Chunk(
        int stepCount,
        Calibration calibration,
        Totals atFirst,
        Totals atLast,
        long[] timesMicros,
        int[] voltageCounts,
        int[] currentCounts,
        int[][] temperatureCounts) {
    public static final int MAX_SAMPLES = 4096;

    public static Chunk of(
            int stepCount, Calibration calibration, Totals atFirst, Totals atLast, List<Sample> samples) {
        int size = samples.size();
        Chunk chunk = new Chunk(
                stepCount,
                calibration,
                atFirst,
                atLast,
                new long[size],
                new int[size],
                new int[size],
                new int[Sample.SENSORS][size]);
        for (int row = 0; row < size; row++) {
            Sample sample = samples.get(row);
            chunk.timesMicros[row] = sample.timeMicros();
            chunk.voltageCounts[row] = sample.voltageCounts();
            chunk.currentCounts[row] = sample.currentCounts();
            for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
                chunk.temperatureCounts[sensor][row] = sample.temperatureCounts()[sensor];
            }
        }
        return chunk;
    }

    public int size() {
        return timesMicros.length;
    }

    public double timeS(int row) {
        return timesMicros[row] / 1e6;
    }

    public double voltageV(int row) {
        return calibration.voltage().toUnits(voltageCounts[row]);
    }

    public double currentA(int row) {
        return calibration.current().toUnits(currentCounts[row]);
    }

    /** NaN where no sensor is fitted. */
    public double temperatureC(int sensor, int row) {
        return calibration.isFitted(sensor)
                ? calibration.temperature().toUnits(temperatureCounts[sensor][row])
                : Double.NaN;
    }
}
