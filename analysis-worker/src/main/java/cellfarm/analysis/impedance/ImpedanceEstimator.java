package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Z = V/I from one least-squares fit of all tones, drift and a start transient to the voltage and the measured current.
 * It reads its source several times, in memory that does not grow with the record. docs/impedance.md has the method.
 */
public final class ImpedanceEstimator {
    public static final String METHOD = "least squares of tones, drift and start transient";
    public static final int METHOD_VERSION = 1;
    public static final int MOST_FREQUENCIES = 1024;
    private static final int FEWEST_SAMPLES = 12;
    /** Half the radius that holds 95 % of a circular normal error, in standard deviations of one part. */
    private static final double HALF_RADIUS_95 = Math.sqrt(-2 * Math.log(0.05)) / 2;
    /** A found tone is reported from this share of the strongest; weaker ones are mostly distortion. */
    private static final double REPORTED_SHARE = 0.02;

    private ImpedanceEstimator() {}

    /**
     * Estimates the impedance.
     *
     * @param nominalHz up to {@link #MOST_FREQUENCIES} positive frequencies, each within 3 % of the truth, in the order
     *     wanted; with none, the excited frequencies are found from the current and come in rising order
     */
    public static Estimate estimate(SampleSource source, List<Double> nominalHz) {
        Span span = new Span(source);
        List<Double> askedHz = nominalHz.stream().distinct().toList();
        if (span.count() < FEWEST_SAMPLES + 2L * askedHz.size() || span.durationS() <= 0) {
            return new Estimate(
                    List.of(),
                    List.of("too few samples: " + span.count() + ", where at least "
                            + (FEWEST_SAMPLES + 2 * askedHz.size()) + " at different times are needed"));
        }
        if (span.current.isConstant() || span.voltage.isConstant()) {
            return new Estimate(
                    List.of(),
                    List.of(
                            span.current.isConstant()
                                    ? "no excitation: the current never changes"
                                    : "no response: the voltage never changes"));
        }
        List<Line> lines = askedHz.stream().map(Line::asked).toList();
        ToneFit fit = ToneFit.of(span, Line.frequenciesHz(lines), false);
        if (!explainsCurrent(fit)) {
            lines = LineSearch.in(span, askedHz);
            fit = ToneFit.of(span, Line.frequenciesHz(lines), false);
            if (fit.leavesExcitation() && Line.allowTaper(lines, span.durationS())) {
                fit = ToneFit.of(span, Line.frequenciesHz(lines), true);
            }
        }
        return report(fit, lines, askedHz);
    }

    private static boolean explainsCurrent(ToneFit fit) {
        double weakestA = IntStream.range(0, fit.basis.tones())
                .mapToDouble(tone -> fit.currentA(tone).abs())
                .min()
                .orElse(0);
        return !fit.leavesExcitation() && fit.unexplainedA() < 0.005 * weakestA;
    }

    static boolean isExcited(ToneFit fit, Residuals residuals, int tone) {
        double amplitudeA = fit.currentA(tone).abs();
        return fit.resolves(tone)
                && amplitudeA > 6 * Math.sqrt(residuals.currentVariance(tone) * fit.noiseGain(tone))
                && amplitudeA > 1e-4 * fit.strongestA();
    }

    private static Estimate report(ToneFit fit, List<Line> lines, List<Double> askedHz) {
        Residuals residuals = new Residuals(fit);
        Warnings warnings = new Warnings();
        double leastA = REPORTED_SHARE * fit.strongestA();
        double intervalS = fit.span.intervalS();
        List<Integer> wanted = IntStream.range(0, lines.size())
                .filter(tone -> lines.get(tone).isAsked()
                        || (askedHz.isEmpty() && fit.currentA(tone).abs() >= leastA && isExcited(fit, residuals, tone)))
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(
                                tone -> askedHz.indexOf(lines.get(tone).nominalHz()))
                        .thenComparingDouble(fit.basis::frequencyHz))
                .toList();
        List<ImpedancePoint> points = new ArrayList<>();
        for (int tone : wanted) {
            Line line = lines.get(tone);
            if (!fit.resolves(tone) || fit.hidesAlias(tone) || line.frequencyHz() * fit.span.durationS() < 0.5) {
                warnings.add(Warnings.Kind.UNRESOLVED, line.isAsked() ? line.nominalHz() : line.frequencyHz());
            } else if (!isExcited(fit, residuals, tone)) {
                warnings.add(Warnings.Kind.NOT_EXCITED, line.nominalHz());
            } else {
                Complex impedanceOhm = fit.impedanceOhm(tone);
                double amplitudeA = fit.currentA(tone).abs();
                double frequencyHz = reportedHz(line, fit.span.durationS());
                ImpedancePoint point = new ImpedancePoint(
                        frequencyHz,
                        impedanceOhm.getReal(),
                        impedanceOhm.getImaginary(),
                        HALF_RADIUS_95 * Math.sqrt(residuals.errorVariance(tone) * fit.noiseGain(tone)) / amplitudeA,
                        amplitudeA,
                        frequencyHz * intervalS > 0.5);
                points.add(point);
                judge(point, line, fit.span.durationS(), warnings);
            }
        }
        if (wanted.isEmpty()) {
            warnings.add("no excitation: the current holds no steady tone above its noise");
        } else if (askedHz.isEmpty() && lines.size() >= 0.95 * LineSearch.MOST_FOUND) {
            warnings.add("only the strongest " + points.size() + " tones are given; name others to get them");
        }
        if (!points.isEmpty()) {
            warnOfClipping("voltage", residuals.clippedVoltages(), fit.span.count(), warnings);
            warnOfClipping("current", residuals.clippedCurrents(), fit.span.count(), warnings);
        }
        return new Estimate(List.copyOf(points), warnings.toList());
    }

    /** A nominal frequency stands unless the record clearly says otherwise. */
    private static double reportedHz(Line line, double durationS) {
        double offHz = Math.abs(line.frequencyHz() - line.nominalHz());
        return offHz * durationS < 0.02 && offHz < 0.002 * line.nominalHz() ? line.nominalHz() : line.frequencyHz();
    }

    private static void judge(ImpedancePoint point, Line line, double durationS, Warnings warnings) {
        if (point.frequencyHz() * durationS < 1.9) {
            warnings.add(Warnings.Kind.FEW_CYCLES, point.frequencyHz());
        }
        if (point.sigmaOhm() > 0.02 * point.magnitudeOhm()) {
            warnings.add(Warnings.Kind.POOR_SIGNAL, point.frequencyHz());
        }
        if (Math.abs(point.frequencyHz() / line.nominalHz() - 1) > 0.001) {
            warnings.add(Warnings.Kind.MOVED, line.nominalHz());
        }
    }

    private static void warnOfClipping(String signal, long clipped, long samples, Warnings warnings) {
        if (clipped >= 5 && clipped > 0.01 * samples) {
            warnings.add("clipping: the " + signal + " is cut off at its extreme in " + 100 * clipped / samples
                    + " % of the samples; use less current or a wider range");
        }
    }
}
