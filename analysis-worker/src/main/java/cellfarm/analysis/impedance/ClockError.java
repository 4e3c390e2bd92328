package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the factor by which an instrument's clock has moved all its nominal frequencies. */
final class ClockError {
    /** A little over the 3 % that is promised. */
    static final double LARGEST = 0.032;

    private static final int MOST_STEPS = 20_000;

    private ClockError() {}

    /** The factor nearest to 1 that puts the frequencies on peaks of the current. */
    static double factor(Residuals spectrum, double[] nominalHz, double durationS) {
        double topHz = Arrays.stream(nominalHz).max().orElse(0);
        int steps = (int) Math.min(MOST_STEPS, LARGEST * topHz * durationS * 8);
        if (steps < 2) {
            return 1;
        }
        double[] scores = new double[2 * steps + 1];
        int onPeaks = 0;
        for (double frequencyHz : nominalHz) {
            double[] amplitudesA = new double[scores.length];
            Arrays.setAll(amplitudesA, step -> spectrum.amplitudeA(frequencyHz * factorAt(step - steps, steps)));
            double highestA = Arrays.stream(amplitudesA).max().orElseThrow();
            Arrays.setAll(scores, step -> scores[step] + amplitudesA[step] / highestA);
            double hereA = amplitudesA[steps];
            boolean onPeak = hereA > 0.1 * highestA
                    && hereA > spectrum.amplitudeA(frequencyHz + 0.5 / durationS)
                    && hereA > spectrum.amplitudeA(Math.abs(frequencyHz - 0.5 / durationS));
            onPeaks += onPeak ? 1 : 0;
        }
        double best = Arrays.stream(scores).max().orElseThrow();
        if (onPeaks > 0.8 * nominalHz.length || best < 1.1 * scores[steps]) {
            return 1;
        }
        return IntStream.range(0, scores.length)
                .filter(step -> scores[step] >= 0.9 * best
                        && scores[step] >= scores[Math.max(0, step - 1)]
                        && scores[step] >= scores[Math.min(2 * steps, step + 1)])
                .mapToObj(step -> step - steps)
                .min(Comparator.comparingInt(Math::abs))
                .map(step -> factorAt(step, steps))
                .orElse(1.0);
    }

    private static double factorAt(int step, int steps) {
        return 1 + LARGEST * step / steps;
    }
}
