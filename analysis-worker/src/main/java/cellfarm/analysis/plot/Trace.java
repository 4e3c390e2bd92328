package cellfarm.analysis.plot;

import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.relaxation.RelaxationTimes;
import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One spectrum in a figure, with whatever was modelled of it. */
public record Trace(
        String caption,
        Spectrum measured,
        List<SpectrumPoint> model,
        List<Residual> residuals,
        List<RelaxationTimes.Density> distribution) {
    private static final int CURVE_STEPS = 200;

    public static Trace of(String caption, Spectrum measured, Fit fit) {
        double[] frequenciesHz = IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToDouble(step -> measured.lowestHz() * Math.pow(10, measured.decades() * step / CURVE_STEPS))
                .toArray();
        return new Trace(caption, measured, fit.at(frequenciesHz).points(), fit.residuals(measured), List.of());
    }

    /** For a model known by its residuals: one for each point, or none. */
    public static Trace of(
            String caption, Spectrum measured, List<Residual> residuals, List<RelaxationTimes.Density> distribution) {
        List<SpectrumPoint> model = IntStream.range(0, residuals.size())
                .mapToObj(at -> {
                    SpectrumPoint point = measured.points().get(at);
                    double realOhm = point.realOhm() - residuals.get(at).real() * point.magnitudeOhm();
                    double imagOhm = point.imagOhm() - residuals.get(at).imag() * point.magnitudeOhm();
                    // A model of nothing at all has no place on a logarithmic axis.
                    return realOhm == 0 && imagOhm == 0
                            ? Stream.<SpectrumPoint>empty()
                            : Stream.of(new SpectrumPoint(point.frequencyHz(), realOhm, imagOhm));
                })
                .flatMap(Function.identity())
                .sorted(Comparator.comparingDouble(SpectrumPoint::frequencyHz))
                .toList();
        return new Trace(caption, measured, model, residuals, distribution);
    }
}
