package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Finds the lines of a current that repeats and has many harmonics, as a PRBS does. Its period places them all at once,
 * where peaks would crowd each other.
 */
final class Comb {
    private static final int FEWEST_LINES = 48;
    /** The share of the current's power by which one period may differ from the next. */
    private static final double MOST_CHANGE = 0.005;
    /** A PRBS is still above this share of its strongest line at a third of its clock, where its band ends. */
    private static final double BAND_SHARE = 0.75;
    /** A period found in the opening samples is not precise enough for a record much longer. */
    private static final int LONGEST_SAMPLES = 16 * Span.HEAD_SAMPLES;

    private Comb() {}

    /** Empty when the current is no such comb. */
    static Optional<List<Line>> in(Span record) {
        Span span = record.opening();
        OptionalDouble periodS = record.count() > LONGEST_SAMPLES ? OptionalDouble.empty() : periodS(span);
        if (periodS.isEmpty()) {
            return Optional.empty();
        }
        double spacingHz = 1 / periodS.getAsDouble();
        Residuals spectrum = new Residuals(ToneFit.of(span, new double[0], false));
        List<Residuals.Peak> harmonics = IntStream.range(1, (int) (0.5 / span.intervalS() / spacingHz))
                .mapToObj(
                        harmonic -> new Residuals.Peak(harmonic * spacingHz, spectrum.amplitudeA(harmonic * spacingHz)))
                .sorted(Comparator.comparingDouble(Residuals.Peak::amplitudeA).reversed())
                .toList();
        List<Line> lines = new ArrayList<>();
        for (Residuals.Peak harmonic : harmonics) {
            double share = harmonic.amplitudeA() / harmonics.get(0).amplitudeA();
            int most = share > BAND_SHARE ? ImpedanceEstimator.MOST_FREQUENCIES : LineSearch.MOST_FOUND;
            if (share > 0.02 && lines.size() < most) {
                lines.add(Line.found(harmonic.frequencyHz()));
            }
        }
        return lines.size() < FEWEST_LINES ? Optional.empty() : Optional.of(lines);
    }

    /** The first lag at which the current matches itself, made precise by its highest multiple. */
    private static OptionalDouble periodS(Span span) {
        double[] change = changeByLag(span);
        int lag = 1;
        while (lag < change.length && change[lag] < 0.5) {
            lag++;
        }
        for (; lag + 1 < change.length; lag++) {
            if (change[lag] < MOST_CHANGE && change[lag] <= change[lag + 1]) {
                double period = bottomOf(change, lag);
                for (int multiple = 2; multiple * period + 3 < change.length; multiple *= 2) {
                    int near = (int) Math.round(multiple * period);
                    if (change[near] > 0.5) {
                        return OptionalDouble.empty();
                    }
                    period = bottomOf(change, near) / multiple;
                }
                return OptionalDouble.of(period * span.durationS() / (double) (span.count() - 1));
            }
        }
        return OptionalDouble.empty();
    }

    private static double bottomOf(double[] change, int lag) {
        double bend = change[lag - 1] - 2 * change[lag] + change[lag + 1];
        return bend > 0 ? lag + (change[lag - 1] - change[lag + 1]) / (2 * bend) : lag;
    }

    /** For lags of up to 0.55 of the record: 0 where the current repeats, about 1 where it is unrelated. */
    private static double[] changeByLag(Span span) {
        int count = (int) span.count();
        if (count > Span.HEAD_SAMPLES || span.longestGapS() > 1.5 * span.intervalS()) {
            return new double[0];
        }
        double[][] products = new double[2][4 * Integer.highestOneBit(count - 1)];
        int[] next = {0};
        span.forEach((timeS, voltageV, currentA) -> products[0][next[0]++] = currentA);
        double meanA = Arrays.stream(products[0]).sum() / count;
        double[] energies = new double[count + 1];
        for (int row = 0; row < count; row++) {
            products[0][row] -= meanA;
            energies[row + 1] = energies[row] + products[0][row] * products[0][row];
        }
        FastFourierTransformer.transformInPlace(products, DftNormalization.STANDARD, TransformType.FORWARD);
        Arrays.setAll(products[0], at -> products[0][at] * products[0][at] + products[1][at] * products[1][at]);
        Arrays.fill(products[1], 0);
        FastFourierTransformer.transformInPlace(products, DftNormalization.STANDARD, TransformType.INVERSE);
        double[] change = new double[(int) (0.55 * count)];
        Arrays.setAll(
                change, lag -> 1 - 2 * products[0][lag] / (energies[count - lag] + energies[count] - energies[lag]));
        return change;
    }
}
