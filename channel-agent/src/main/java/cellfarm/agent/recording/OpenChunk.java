package cellfarm.agent.recording;

import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import java.util.Arrays;

/**
 * The samples that are in no record yet. They are kept as columns that are used again: a rack's worth of samples as
 * objects would be copied by every garbage collection, and no halt goes out during one.
 */
final class OpenChunk {
    static final int MOST_SAMPLES = 1000;

    private final long[] timesMicros = new long[MOST_SAMPLES];
    private final int[] voltageCounts = new int[MOST_SAMPLES];
    private final int[] currentCounts = new int[MOST_SAMPLES];
    private final int[][] temperatureCounts = new int[Sample.SENSORS][MOST_SAMPLES];
    private int size;

    void add(Sample sample) {
        timesMicros[size] = sample.timeMicros();
        voltageCounts[size] = sample.voltageCounts();
        currentCounts[size] = sample.currentCounts();
        for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
            temperatureCounts[sensor][size] = sample.temperatureCounts()[sensor];
        }
        size++;
    }

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    long spanMicros() {
        return timesMicros[size - 1] - timesMicros[0];
    }

    void clear() {
        size = 0;
    }

    Chunk toChunk(int stepCount, Calibration calibration, Totals atFirst, Totals atLast) {
        return new Chunk(
                stepCount,
                calibration,
                atFirst,
                atLast,
                Arrays.copyOf(timesMicros, size),
                Arrays.copyOf(voltageCounts, size),
                Arrays.copyOf(currentCounts, size),
                Arrays.stream(temperatureCounts)
                        .map(counts -> Arrays.copyOf(counts, size))
                        .toArray(int[][]::new));
    }
}
