package cellfarm.schema.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The least, the greatest and the mean of one quantity in each bucket. */
final class Buckets {
    private final double[] min;
    private final double[] max;
    private final double[] sum;
    private final long[] count;

    Buckets(int size) {
        min = new double[size];
        max = new double[size];
        sum = new double[size];
        count = new long[size];
        Arrays.fill(min, Double.POSITIVE_INFINITY);
        Arrays.fill(max, Double.NEGATIVE_INFINITY);
    }

    /** Ignores NaN, which stands for no sensor. */
    void add(int bucket, double value) {
        if (!Double.isNaN(value)) {
            add(bucket, value, value, value, 1);
        }
    }

    void add(int bucket, double least, double greatest, double total, long samples) {
        min[bucket] = Math.min(min[bucket], least);
        max[bucket] = Math.max(max[bucket], greatest);
        sum[bucket] += total;
        count[bucket] += samples;
    }

    long count(int bucket) {
        return count[bucket];
    }

    double mean(int bucket) {
        return sum[bucket] / count[bucket];
    }

    Trace.Band band(List<Integer> buckets) {
        Trace.Band band = new Trace.Band(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int bucket : buckets) {
            boolean measured = count[bucket] > 0;
            band.min().add(measured ? min[bucket] : null);
            band.max().add(measured ? max[bucket] : null);
            band.mean().add(measured ? mean(bucket) : null);
        }
        return band;
    }
}
