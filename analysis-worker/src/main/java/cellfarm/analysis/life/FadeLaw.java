package cellfarm.analysis.life;

import cellfarm.analysis.model.Cholesky;
import cellfarm.analysis.model.NonNegativeFit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** The ways in which a fade may go on. Each is fitted so that capacity can only fall. */
enum FadeLaw {
    LINE,
    RECENT_LINE,
    /** The mean rate of the whole life so far, from where the cell is now. Rests are averaged in. */
    MEAN_RATE,
    POWER,
    /** A film that grows with the root of time, a steady loss, and one that speeds up. */
    ROOT_AND_KNEE,
    /** A first loss that dies away, a steady one, and one that speeds up. */
    SETTLING_AND_KNEE;

    private static final double[] POWERS = {0.5, 0.6, 0.75, 0.9, 1, 1.25, 1.5, 2, 2.5, 3, 4};
    private static final double[] KNEE_POWERS = {2, 3, 4, 6};
    private static final double[] SETTLING_SHARES = {0.05, 0.1, 0.2};
    private static final double HUBER_SIGMAS = 1.345;
    private static final int REWEIGHTINGS = 6;

    private record Fitted(DoubleUnaryOperator capacityAh, double meanErrorAh) {}

    /** Capacity as a function of the cycle. */
    DoubleUnaryOperator fit(Fade fade) {
        return switch (this) {
            case LINE -> best(fade, Stream.of(age -> new double[] {-age}));
            case RECENT_LINE -> LINE.fit(fade.where(at -> at >= fade.size() / 2 - 1));
            case MEAN_RATE -> meanRate(fade);
            case POWER ->
                best(fade, Arrays.stream(POWERS).mapToObj(power -> age -> new double[] {-Math.pow(age, power)}));
            case ROOT_AND_KNEE -> best(fade, withKnee(age -> -Math.sqrt(age)));
            case SETTLING_AND_KNEE ->
                best(
                        fade,
                        Arrays.stream(SETTLING_SHARES)
                                .boxed()
                                .flatMap(share -> withKnee(age -> Math.exp(-age / share))));
        };
    }

    private static Stream<DoubleFunction<double[]>> withKnee(DoubleUnaryOperator early) {
        return Arrays.stream(KNEE_POWERS)
                .mapToObj(power -> age -> new double[] {early.applyAsDouble(age), -age, -Math.pow(age, power)});
    }

    private static DoubleUnaryOperator meanRate(Fade fade) {
        int size = fade.size();
        int ends = Math.min(size / 2, Math.max(3, size / 20));
        double nowAh = Fade.median(fade.capacitiesAh(), size - ends, size);
        double now = Fade.median(fade.cycles(), size - ends, size);
        double rate = (nowAh - Fade.median(fade.capacitiesAh(), 0, ends)) / (now - Fade.median(fade.cycles(), 0, ends));
        return cycle -> nowAh + Math.min(0, rate) * (cycle - now);
    }

    private static DoubleUnaryOperator best(Fade fade, Stream<DoubleFunction<double[]>> shapes) {
        return shapes.map(shape -> huber(fade, shape))
                .min(Comparator.comparingDouble(Fitted::meanErrorAh))
                .orElseThrow()
                .capacityAh();
    }

    /** A shape gives its falling terms at an age, which is 1 at the last cycle. */
    private static Fitted huber(Fade fade, DoubleFunction<double[]> shape) {
        double[][] terms = Arrays.stream(fade.cycles())
                .mapToObj(cycle -> shape.apply(cycle / fade.lastCycle()))
                .toArray(double[][]::new);
        int count = terms[0].length;
        double[] weights = new double[fade.size()];
        Arrays.fill(weights, 1);
        double[] errorsAh = new double[fade.size()];
        for (int round = 1; ; round++) {
            double[] sizes = centredFit(terms, fade.capacitiesAh(), weights);
            Arrays.setAll(errorsAh, at -> fade.capacitiesAh()[at] - Cholesky.dot(terms[at], sizes, count));
            double levelAh = Cholesky.dot(errorsAh, weights, weights.length) / StatUtils.sum(weights);
            Arrays.setAll(errorsAh, at -> Math.abs(errorsAh[at] - levelAh));
            if (round == REWEIGHTINGS) {
                return new Fitted(
                        cycle -> levelAh + Cholesky.dot(shape.apply(cycle / fade.lastCycle()), sizes, count),
                        StatUtils.mean(errorsAh));
            }
            double limitAh =
                    HUBER_SIGMAS * Fade.SIGMA_PER_MAD * Fade.median(Arrays.stream(errorsAh)) + 1e-9 * Math.abs(levelAh);
            Arrays.setAll(weights, at -> errorsAh[at] <= limitAh ? 1 : limitAh / errorsAh[at]);
        }
    }

    /** Centring the terms leaves the level free. */
    private static double[] centredFit(double[][] terms, double[] values, double[] weights) {
        double total = StatUtils.sum(weights);
        double[] centre = new double[terms[0].length];
        for (int at = 0; at < terms.length; at++) {
            for (int term = 0; term < centre.length; term++) {
                centre[term] += weights[at] * terms[at][term] / total;
            }
        }
        double mean = Cholesky.dot(values, weights, values.length) / total;
        NonNegativeFit fit = new NonNegativeFit(centre.length);
        for (int at = 0; at < terms.length; at++) {
            fit.add(MathArrays.ebeSubtract(terms[at], centre), values[at] - mean, weights[at]);
        }
        return fit.solve();
    }
}
