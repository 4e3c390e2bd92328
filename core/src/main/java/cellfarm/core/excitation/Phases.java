package cellfarm.core.excitation;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** How the tones of a multisine are shifted against each other to keep its peak low. */
public enum Phases {
    /** π(k − 1)²/N for tone k of N. */
    NEWMAN,
    /** Each tone upright or inverted, by the Rudin-Shapiro sequence. */
    RUDIN_SHAPIRO,
    /** Searched for, starting from those two among others, and so never worse than either. */
    OPTIMISED;

    private static final int RANDOM_STARTS = 10;
    private static final int ANGLES = 36;
    private static final int MOST_ROUNDS = 8;

    /** The sum of tones at each of so many levels. A tone turns by its {@code stepsRad} from one level to the next. */
    double[] sum(double[] amplitudes, double[] stepsRad, int levels) {
        Sum sum = new Sum(amplitudes, stepsRad, levels);
        int tones = amplitudes.length;
        if (this != OPTIMISED) {
            return sum.at(fixedRad(tones));
        }
        double[] best = sum.descendFrom(NEWMAN.fixedRad(tones));
        SplittableRandom random = new SplittableRandom(1);
        for (int start = 0; start <= RANDOM_STARTS; start++) {
            double[] found = sum.descendFrom(
                    start == 0
                            ? RUDIN_SHAPIRO.fixedRad(tones)
                            : random.doubles(tones, 0, 2 * Math.PI).toArray());
            best = peak(found) < peak(best) ? found : best;
        }
        return best;
    }

    private double[] fixedRad(int tones) {
        return IntStream.range(0, tones)
                .mapToDouble(k -> Math.PI * (this == NEWMAN ? (double) k * k / tones : Integer.bitCount(k & (k >> 1))))
                .toArray();
    }

    private static double peak(double[] values) {
        double peak = 0;
        for (double value : values) {
            peak = Math.max(peak, Math.abs(value));
        }
        return peak;
    }

    /** Tones tabulated once, so that trying a phase costs no trigonometry for each level. */
    private static final class Sum {
        private final double[][] cosines;
        private final double[][] sines;
        private final int levels;

        Sum(double[] amplitudes, double[] stepsRad, int levels) {
            this.levels = levels;
            cosines = new double[amplitudes.length][levels];
            sines = new double[amplitudes.length][levels];
            for (int tone = 0; tone < amplitudes.length; tone++) {
                for (int level = 0; level < levels; level++) {
                    cosines[tone][level] = amplitudes[tone] * Math.cos(stepsRad[tone] * level);
                    sines[tone][level] = amplitudes[tone] * Math.sin(stepsRad[tone] * level);
                }
            }
        }

        double[] at(double[] phasesRad) {
            double[] values = new double[levels];
            for (int tone = 0; tone < phasesRad.length; tone++) {
                values = plus(values, tone, phasesRad[tone]);
            }
            return values;
        }

        /** Turns one tone at a time to its best angle, until none gains. */
        double[] descendFrom(double[] phasesRad) {
            double[] best = at(phasesRad);
            double bestPeak = peak(best);
            double before = Double.POSITIVE_INFINITY;
            for (int round = 0; round < MOST_ROUNDS && bestPeak < 0.999 * before; round++) {
                before = bestPeak;
                for (int tone = 0; tone < phasesRad.length; tone++) {
                    double[] others = plus(best, tone, phasesRad[tone] + Math.PI);
                    for (int angle = 0; angle < ANGLES; angle++) {
                        double[] tried = plus(others, tone, 2 * Math.PI * angle / ANGLES);
                        double triedPeak = peak(tried);
                        if (triedPeak < bestPeak) {
                            best = tried;
                            bestPeak = triedPeak;
                            phasesRad[tone] = 2 * Math.PI * angle / ANGLES;
                        }
                    }
                }
            }
            return best;
        }

        private double[] plus(double[] values, int tone, double phaseRad) {
            double cosine = Math.cos(phaseRad);
            double sine = Math.sin(phaseRad);
            double[] sum = new double[levels];
            for (int level = 0; level < levels; level++) {
                sum[level] = values[level] + cosine * cosines[tone][level] - sine * sines[tone][level];
            }
            return sum;
        }
    }
}
