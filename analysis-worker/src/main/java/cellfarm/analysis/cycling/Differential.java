package cellfarm.analysis.cycling;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A smoothed derivative on an even grid, as a magnitude, with its peaks.
 *
 * @param resolution the standard deviation of the smoothing
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed.
public record Differential(
        String curve, double first, double spacing, double resolution, double[] values, List<Integer> peaks) {
    public static final int METHOD_VERSION = 1;
    private static final int BINS = 240;
    private static final double SMOOTHING_BINS = 2;
    private static final double LEAST_PROMINENCE = 0.08;
    private static final int FEWEST_SAMPLES = 30;

    /** dQ/dV over voltage and dV/dQ over charge, of a constant current; none with too few samples. */
    public static List<Differential> of(StepTrace trace, double currentA) {
        List<StepTrace.Row> rows = trace.rows().stream()
                .filter(row -> row.currentA() / currentA > 0.5)
                .toList();
        double[] voltagesV = rows.stream().mapToDouble(StepTrace.Row::voltageV).toArray();
        double[] chargesAh = rows.stream()
                .mapToDouble(row -> Math.signum(currentA) * row.movedAh())
                .toArray();
        if (rows.size() < FEWEST_SAMPLES || StatUtils.variance(voltagesV) == 0 || StatUtils.variance(chargesAh) == 0) {
            return List.of();
        }
        return List.of(of("dq_dv", voltagesV, chargesAh), of("dv_dq", chargesAh, voltagesV));
    }

    /** Each interval's change in y is spread over the bins that its x crosses, so noise in x divides nothing. */
    private static Differential of(String curve, double[] x, double[] y) {
        double least = StatUtils.min(x);
        double spacing = (StatUtils.max(x) - least) / BINS;
        double[] sums = new double[BINS];
        for (int at = 1; at < x.length; at++) {
            double from = Math.min(BINS - 1e-6, (Math.min(x[at - 1], x[at]) - least) / spacing);
            double to = Math.max(from + 1e-9, Math.min(BINS - 1e-6, (Math.max(x[at - 1], x[at]) - least) / spacing));
            for (int bin = (int) from; bin <= (int) to; bin++) {
                sums[bin] +=
                        (y[at] - y[at - 1]) * (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from) / spacing;
            }
        }
        double[] values = IntStream.range(0, BINS)
                .mapToDouble(bin -> Math.abs(smoothed(sums, bin)))
                .toArray();
        // The steep ends of dV/dQ would dwarf its peaks, so the measure is the bulk of the curve.
        double leastRise = LEAST_PROMINENCE * StatUtils.percentile(values, 85);
        return new Differential(
                curve,
                least + spacing / 2,
                spacing,
                SMOOTHING_BINS * spacing,
                values,
                IntStream.range(0, BINS)
                        .filter(bin -> Math.min(dip(values, bin, -1), dip(values, bin, 1)) > leastRise)
                        .boxed()
                        .toList());
    }

    private static double smoothed(double[] values, int centre) {
        double sum = 0;
        double weights = 0;
        for (int bin = Math.max(0, centre - 8); bin <= Math.min(BINS - 1, centre + 8); bin++) {
            double weight = Math.exp(-Math.pow((bin - centre) / SMOOTHING_BINS, 2) / 2);
            sum += weight * values[bin];
            weights += weight;
        }
        return sum / weights;
    }

    /** How far the curve falls on one side before it rises above this bin. */
    private static double dip(double[] values, int from, int way) {
        double lowest = values[from];
        for (int bin = from + way; bin >= 0 && bin < BINS && values[bin] < values[from]; bin += way) {
            lowest = Math.min(lowest, values[bin]);
        }
        return values[from] - lowest;
    }
}
