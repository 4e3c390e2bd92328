package cellfarm.core.sample;

import org.jspecify.annotations.Nullable;

/**
 * What a plot needs of a chunk without decoding it. Means are over the stored samples.
 *
 * @param temperatureC of the hottest fitted sensor on the cell at each sample; null when none is fitted
 */
public record ChunkSummary(
        long firstTimeMicros,
        long lastTimeMicros,
        int stepCount,
        int samples,
        Range voltageV,
        Range currentA,
        @Nullable Range temperatureC) {
    /** One quantity, in its unit. */
    public record Range(double min, double max, double mean) {}

    public static ChunkSummary of(Chunk chunk) {
        Calibration calibration = chunk.calibration();
        int[] hottest = hottestCounts(chunk);
        return new ChunkSummary(
                chunk.timesMicros()[0],
                chunk.timesMicros()[chunk.size() - 1],
                chunk.stepCount(),
                chunk.size(),
                rangeOf(chunk.voltageCounts(), calibration.voltage()),
                rangeOf(chunk.currentCounts(), calibration.current()),
                hottest == null ? null : rangeOf(hottest, calibration.temperature()));
    }

    private static int @Nullable [] hottestCounts(Chunk chunk) {
        boolean countsRise = chunk.calibration().temperature().perCount() >= 0;
        int[] hottest = null;
        for (int sensor = 0; sensor < Sample.CELL_SENSORS; sensor++) {
            if (!chunk.calibration().isFitted(sensor)) {
                continue;
            }
            int[] counts = chunk.temperatureCounts()[sensor];
            if (hottest == null) {
                hottest = counts.clone();
            }
            for (int row = 0; row < counts.length; row++) {
                hottest[row] = countsRise ? Math.max(hottest[row], counts[row]) : Math.min(hottest[row], counts[row]);
            }
        }
        return hottest;
    }

    private static Range rangeOf(int[] counts, Scale scale) {
        int lowest = Integer.MAX_VALUE;
        int highest = Integer.MIN_VALUE;
        long sum = 0;
        for (int count : counts) {
            lowest = Math.min(lowest, count);
            highest = Math.max(highest, count);
            sum += count;
        }
        double one = scale.toUnits(lowest);
        double other = scale.toUnits(highest);
        return new Range(Math.min(one, other), Math.max(one, other), scale.toUnits((double) sum / counts.length));
    }
}
