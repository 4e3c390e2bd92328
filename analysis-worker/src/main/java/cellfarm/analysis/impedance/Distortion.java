package cellfarm.analysis.impedance;

import java.util.List;
import java.util.Optional;

/**
 * The voltage on lines that carry no current, as a share of the voltage on the tones. Noise has been taken off.
 *
 * @param evenPct on lines of even order: the cell answers charge and discharge differently
 * @param oddPct on lines of odd order: its impedance depends on the amplitude
 * @param noisePct what noise alone puts on these lines
 */
public record Distortion(double evenPct, double oddPct, double noisePct, int emptyLines) {
    private static final double TOLERATED_PCT = 1;

    /** Whether it is both large enough to matter and clear of the noise. */
    boolean isExcessive() {
        return totalPct() > TOLERATED_PCT && totalPct() > (1 + 2 / Math.sqrt(emptyLines)) * noisePct;
    }

    double totalPct() {
        return Math.hypot(evenPct, oddPct);
    }

    /** Adds up empty lines. Powers are squares of peak voltages. */
    static final class Sum {
        private double evenV2;
        private double oddV2;
        private double noiseV2;
        private int lines;

        void add(boolean even, double amplitudeV, double partVarianceV2) {
            double excessV2 = amplitudeV * amplitudeV - 2 * partVarianceV2;
            evenV2 += even ? excessV2 : 0;
            oddV2 += even ? 0 : excessV2;
            noiseV2 += 2 * partVarianceV2;
            lines++;
        }

        Optional<Distortion> against(List<ImpedancePoint> tones) {
            double tonesV2 = tones.stream()
                    .mapToDouble(tone -> Math.pow(tone.magnitudeOhm() * tone.currentAmplitudeA(), 2))
                    .sum();
            return lines == 0 || tonesV2 == 0
                    ? Optional.empty()
                    : Optional.of(
                            new Distortion(pct(evenV2, tonesV2), pct(oddV2, tonesV2), pct(noiseV2, tonesV2), lines));
        }

        private static double pct(double powerV2, double tonesV2) {
            return 100 * Math.sqrt(Math.max(0, powerV2) / tonesV2);
        }
    }
}
