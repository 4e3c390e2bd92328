package cellfarm.analysis.life;

import cellfarm.analysis.capacity.Measured;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * When a cell's capacity falls below a limit, with a 90 % interval.
 *
 * @param endOfLifeCycle null, as are the bounds, when it cannot be told; the note then says why
 * @param reached whether it was seen, and so is no forecast
 */
public record Life(
        @Nullable Long endOfLifeCycle,
        @Nullable Long low,
        @Nullable Long high,
        boolean reached,
        @Nullable Long kneeCycle,
        long lastCycle,
        int outliers,
        String note) {
    public static final String METHOD = "mean fade rate of six robustly fitted laws";
    public static final int METHOD_VERSION = 2;
    public static final int LEAST_VALUES = 6;

    private static final int MOST_FITTED = 200;
    private static final int MISFIT_RUNS = 10;
    /** A cell that strays further than this from every law recovers in rests, and its recent shape misleads. */
    private static final double SMOOTH_SHARE = 0.001;
    /** In lives so far. */
    private static final double HORIZON = 50;

    private static final double Z_90 = 1.645;
    // The standard deviation of the log of the life left. docs/life.md says how these were set.
    private static final double LEAST_LOG_SIGMA = 0.25;
    private static final double USUAL_LOG_SIGMA = 0.6;
    private static final double MOST_LOG_SIGMA = 1.5;

    public static Life of(Fade measured, double endOfLifeAh) {
        long last = Math.round(measured.lastCycle());
        Fade clean = measured.size() < LEAST_VALUES ? measured : measured.withoutOutliers();
        int outliers = measured.size() - clean.size();
        Fade fade = clean.thinnedTo(MOST_FITTED);
        OptionalDouble found = Knee.in(fade);
        Long knee = found.isPresent() ? Math.round(found.getAsDouble()) : null;
        long[] seen = crossing(measured, endOfLifeAh);
        if (seen.length > 0) {
            String note = seen[0] == Math.round(measured.cycles()[0])
                    ? "below the limit from the start; is the limit in Ah?"
                    : "";
            return new Life(seen[0], seen[1], seen[2], true, knee, last, outliers, note);
        }
        if (clean.size() < LEAST_VALUES) {
            return new Life(
                    null, null, null, false, knee, last, outliers, "a forecast needs " + LEAST_VALUES + " capacities");
        }
        Measured logLeft = logCyclesLeft(fade, measured.lastCycle(), endOfLifeAh);
        double left = Math.exp(logLeft.value());
        if (left > 0.9 * HORIZON * last) {
            return new Life(null, null, null, false, knee, last, outliers, "too little fade so far to forecast from");
        }
        double factor = Math.exp(Z_90 * logLeft.sigma());
        // Close to the limit, the scatter decides when it is crossed.
        double rate = (fade.capacitiesAh()[0] - endOfLifeAh) / (last + left - fade.cycles()[0]);
        double blur = rate > 0 ? Math.min((double) last, Z_90 * measured.noiseAh() / rate) : 0;
        return new Life(
                Math.round(last + left),
                Math.round(last + Math.max(1, left - Math.hypot(left - left / factor, blur))),
                Math.round(last + left + Math.hypot(left * factor - left, blur)),
                false,
                knee,
                last,
                outliers,
                left > 2 * last ? "the forecast reaches far beyond the data, and cannot foresee a knee" : "");
    }

    /** The first cycle whose median is below the limit, and how early and late noise or sparse data allow; or nothing. */
    private static long[] crossing(Fade fade, double limitAh) {
        double[] smoothedAh = fade.smoothedAh();
        int first = firstBelow(smoothedAh, limitAh);
        if (first == fade.size()) {
            return new long[0];
        }
        double blurAh = fade.size() < 3 ? 0 : Z_90 * fade.noiseAh();
        int early = firstBelow(smoothedAh, limitAh + blurAh);
        int late = Math.min(fade.size() - 1, firstBelow(smoothedAh, limitAh - blurAh));
        double[] cycles = fade.cycles();
        return new long[] {
            Math.round(cycles[first]),
            Math.round(early == 0 ? cycles[0] : Math.min(cycles[early], cycles[early - 1] + 1)),
            Math.round(cycles[late])
        };
    }

    private static int firstBelow(double[] values, double limit) {
        return IntStream.range(0, values.length)
                .filter(at -> values[at] < limit)
                .findFirst()
                .orElse(values.length);
    }

    private static Measured logCyclesLeft(Fade fade, double last, double limitAh) {
        FadeLaw[] laws = FadeLaw.values();
        double[] missesAh =
                Arrays.stream(laws).mapToDouble(law -> backTestAh(law, fade)).toArray();
        double leastAh = StatUtils.min(missesAh) + 1e-9 * limitAh;

        List<DoubleUnaryOperator> fitted =
                Arrays.stream(laws).map(law -> law.fit(fade)).toList();
        double[] misfitsAh = fitted.stream()
                .mapToDouble(capacityAh -> misfitAh(capacityAh, fade))
                .toArray();
        double leastMisfitAh = StatUtils.min(misfitsAh) + 1e-9 * limitAh;
        // Where one law follows the data closely, those that do not are wrong: so a knee that has begun is believed.
        double toleratedAh = 3 * leastMisfitAh * (1 + Math.pow(leastMisfitAh / (SMOOTH_SHARE * limitAh), 4));
        double[] weights = MathArrays.normalizeArray(
                IntStream.range(0, laws.length)
                        .mapToDouble(at -> say(missesAh[at] / (6 * leastAh)) * say(misfitsAh[at] / toleratedAh))
                        .toArray(),
                1);
        double[] lefts = fitted.stream()
                .mapToDouble(capacityAh -> cyclesLeft(capacityAh, last, limitAh))
                .toArray();
        // Rates are averaged, not lives, or one law that sees no fade would outvote the rest.
        double left = 1
                / IntStream.range(0, laws.length)
                        .mapToDouble(at -> weights[at] / lefts[at])
                        .sum();
        double spread = Math.sqrt(IntStream.range(0, laws.length)
                .mapToDouble(at -> weights[at] * Math.pow(Math.log(lefts[at] / left), 2))
                .sum());
        double lostAh = Math.abs(fade.capacitiesAh()[fade.size() / 2] - fade.capacitiesAh()[fade.size() - 1]);
        double unforeseen = Math.min(USUAL_LOG_SIGMA, LEAST_LOG_SIGMA + 3 * leastAh / Math.max(lostAh, leastAh));
        return new Measured(Math.log(left), Math.min(MOST_LOG_SIGMA, Math.hypot(unforeseen, spread)));
    }

    /** The mean error with which a law, fitted to the first 60 % and 80 % of the data, foretells the rest. */
    private static double backTestAh(FadeLaw law, Fade fade) {
        return DoubleStream.of(0.6, 0.8)
                .map(share -> {
                    int known = (int) Math.round(share * fade.size());
                    DoubleUnaryOperator capacityAh = law.fit(fade.where(at -> at < known));
                    return IntStream.range(known, fade.size())
                            .mapToDouble(at ->
                                    Math.abs(capacityAh.applyAsDouble(fade.cycles()[at]) - fade.capacitiesAh()[at]))
                            .average()
                            .orElseThrow();
                })
                .average()
                .orElseThrow();
    }

    /** Errors are noisy, so only a law that is well beyond what is tolerated loses its say. */
    private static double say(double errorOverTolerated) {
        return 1 / (1 + Math.pow(errorOverTolerated, 6));
    }

    /** How far a law lies from the later half of the data, beyond their noise. */
    private static double misfitAh(DoubleUnaryOperator capacityAh, Fade fade) {
        Fade late = fade.where(at -> at >= fade.size() / 2);
        Fade errors = new Fade(
                late.cycles(),
                IntStream.range(0, late.size())
                        .mapToDouble(at -> capacityAh.applyAsDouble(late.cycles()[at]) - late.capacitiesAh()[at])
                        .toArray());
        return Math.sqrt(
                StatUtils.sumSq(errors.thinnedTo(MISFIT_RUNS).capacitiesAh()) / Math.min(late.size(), MISFIT_RUNS));
    }

    private static double cyclesLeft(DoubleUnaryOperator capacityAh, double last, double limitAh) {
        double low = 1;
        double high = Math.max(1, HORIZON * last);
        for (int halving = 0; halving < 40; halving++) {
            double middle = (low + high) / 2;
            if (capacityAh.applyAsDouble(last + middle) < limitAh) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
