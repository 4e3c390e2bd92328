package cellfarm.analysis.life;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** A cell's capacity over its cycles, which rise. The arrays are never changed. */
@SuppressWarnings("ArrayRecordComponent")
public record Fade(double[] cycles, double[] capacitiesAh) {
    private static final double OUTLIER_SIGMAS = 4;
    private static final double LEAST_OUTLIER = 0.004;
    static final double SIGMA_PER_MAD = 1.4826;

    public static Fade of(SortedMap<Double, Double> capacitiesAh) {
        return new Fade(
                capacitiesAh.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                capacitiesAh.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    static double median(double[] values, int from, int to) {
        return StatUtils.percentile(values, from, to - from, 50);
    }

    static double median(DoubleStream values) {
        return StatUtils.percentile(values.toArray(), 50);
    }

    int size() {
        return cycles.length;
    }

    double lastCycle() {
        return cycles[size() - 1];
    }

    /** The centred median of 11 values; of 3 where capacity is measured only now and then. */
    double[] smoothedAh() {
        int reach = (lastCycle() - cycles[0]) <= 2.0 * size() ? 5 : 1;
        return IntStream.range(0, size())
                .mapToDouble(at -> median(capacitiesAh, Math.max(0, at - reach), Math.min(size(), at + reach + 1)))
                .toArray();
    }

    /** The scatter from one value to the next, about the typical step. */
    double noiseAh() {
        double[] stepsAh = IntStream.range(1, size())
                .mapToDouble(at -> capacitiesAh[at] - capacitiesAh[at - 1])
                .toArray();
        double typicalAh = median(Arrays.stream(stepsAh));
        return SIGMA_PER_MAD
                * median(Arrays.stream(stepsAh).map(stepAh -> Math.abs(stepAh - typicalAh)))
                / Math.sqrt(2);
    }

    /** Hampel's filter: it drops cycles cut short, and the peaks of recovery after a rest. */
    Fade withoutOutliers() {
        double[] smoothedAh = smoothedAh();
        double noiseAh = Math.max(OUTLIER_SIGMAS * noiseAh(), LEAST_OUTLIER * median(capacitiesAh, 0, size()));
        return where(at -> {
            // The median lags at the ends, by as much as the cell fades over its window.
            int inward = at < 5 ? Math.min(size() - 1, at + 6) : at >= size() - 5 ? Math.max(0, at - 6) : at;
            int beside = at < 5 ? Math.min(size() - 1, at + 1) : Math.max(0, at - 1);
            double lagAh = inward == at ? 0 : 1.5 * Math.abs(smoothedAh[inward] - smoothedAh[beside]);
            return Math.abs(capacitiesAh[at] - smoothedAh[at]) <= noiseAh + lagAh;
        });
    }

    Fade where(IntPredicate keep) {
        int[] kept = IntStream.range(0, size()).filter(keep).toArray();
        return new Fade(
                Arrays.stream(kept).mapToDouble(at -> cycles[at]).toArray(),
                Arrays.stream(kept).mapToDouble(at -> capacitiesAh[at]).toArray());
    }

    /** The means of equal runs, so that the cost of fitting does not grow with the life. */
    Fade thinnedTo(int most) {
        int count = Math.min(most, size());
        double[] meanCycles = new double[count];
        double[] meansAh = new double[count];
        for (int run = 0; run < count; run++) {
            int from = (int) ((long) run * size() / count);
            int length = (int) ((long) (run + 1) * size() / count) - from;
            meanCycles[run] = StatUtils.mean(cycles, from, length);
            meansAh[run] = StatUtils.mean(capacitiesAh, from, length);
        }
        return new Fade(meanCycles, meansAh);
    }
}
