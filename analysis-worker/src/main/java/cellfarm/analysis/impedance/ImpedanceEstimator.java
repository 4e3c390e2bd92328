package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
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

    /** Half the radius that holds 95 % of a circular normal error, in standard deviations of one part. */
    static final double HALF_RADIUS_95 = Math.sqrt(-2 * Math.log(0.05)) / 2;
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
        return estimate(new Span(source), nominalHz, (fitted, span) -> fitted);
    }

    /** The same frequencies by a Hann-windowed DFT, which removes no drift. It is for comparison with the literature. */
    public static Estimate byHannDft(SampleSource source, List<Double> nominalHz) {
        return estimate(new Span(source), nominalHz, HannDft::redo);
    }

    private static Estimate estimate(Span span, List<Double> nominalHz, BiFunction<Estimate, Span, Estimate> finish) {
        List<Double> askedHz = nominalHz.stream().distinct().toList();
        Optional<String> obstacle = span.obstacle(askedHz.size());
        if (obstacle.isPresent()) {
            return Estimate.none(obstacle.get());
        }
        List<Line> lines = askedHz.stream().map(Line::asked).toList();
        ToneFit fit = ToneFit.of(span, Line.frequenciesHz(lines), false);
        if (!explainsCurrent(fit)) {
            Optional<Estimate> sweep =
                    SteppedSines.in(span, askedHz, (burst, line) -> finish.apply(oneTone(burst, line), burst));
            if (sweep.isPresent()) {
                return sweep.get();
            }
            lines = (askedHz.isEmpty() ? Comb.in(span) : Optional.<List<Line>>empty())
                    .orElseGet(() -> LineSearch.in(span, askedHz));
            fit = ToneFit.of(span, Line.frequenciesHz(lines), false);
            if (fit.leavesExcitation() && Line.allowTaper(lines, span.durationS())) {
                fit = ToneFit.of(span, Line.frequenciesHz(lines), true);
            }
        }
        return finish.apply(report(fit, lines, askedHz), span);
    }

    private static Estimate oneTone(Span span, Line line) {
        return report(
                ToneFit.of(span, new double[] {line.frequencyHz()}, false),
                List.of(line),
                line.isAsked() ? List.of(line.nominalHz()) : List.of());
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
        DistortionProbe probe = new DistortionProbe(fit);
        Residuals residuals = new Residuals(fit, probe.residual);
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
            warnings.judgeClipping("voltage", residuals.clippedVoltages(), fit.span.count());
            warnings.judgeClipping("current", residuals.clippedCurrents(), fit.span.count());
            warnings.judgeGaps(fit.span);
        }
        Optional<Distortion> distortion = probe.measure(residuals, points);
        distortion.ifPresent(found -> warnings.judgeDistortion(found, points));
        return new Estimate(List.copyOf(points), warnings.toList(), distortion.orElse(null));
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
        warnings.judgeSignal(point);
        if (Math.abs(point.frequencyHz() / line.nominalHz() - 1) > 0.001) {
            warnings.add(Warnings.Kind.MOVED, line.nominalHz());
        }
    }
}
