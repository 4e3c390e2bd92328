package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Listens on the empty lines of a least-squares fit. */
final class DistortionProbe {
    private final ToneFit fit;
    private final int[] tones;
    private final List<EmptyLine> lines;
    final Phasors residual;

    DistortionProbe(ToneFit fit) {
        this.fit = fit;
        double leastA = EmptyLine.MOST_CURRENT_SHARE * fit.strongestA();
        tones = IntStream.range(0, fit.basis.tones())
                .filter(tone -> fit.resolves(tone) && fit.currentA(tone).abs() > leastA)
                .boxed()
                .sorted(Comparator.comparingDouble(tone -> -fit.voltageV(tone).abs()))
                .mapToInt(Integer::intValue)
                .toArray();
        lines = EmptyLine.productsOf(
                Arrays.stream(tones).mapToDouble(fit.basis::frequencyHz).toArray(), fit.span);
        residual = new Phasors(EmptyLine.frequenciesHz(lines));
    }

    /** To be called once {@code residuals} has made its pass with {@link #residual}. */
    Optional<Distortion> measure(Residuals residuals, List<ImpedancePoint> points) {
        Distortion.Sum sum = new Distortion.Sum();
        for (int line = 0; line < lines.size(); line++) {
            double frequencyHz = lines.get(line).frequencyHz();
            int nearest = Arrays.stream(tones)
                    .boxed()
                    .min(Comparator.comparingDouble(tone -> ratio(tone, frequencyHz)))
                    .orElseThrow();
            // The source's own harmonics have joined the fit, and taken the voltage on their lines with them.
            OptionalInt fitted = IntStream.range(0, fit.basis.tones())
                    .filter(tone ->
                            Math.abs(residuals.aliasHz(fit.basis.frequencyHz(tone)) - residuals.aliasHz(frequencyHz))
                                            * fit.span.durationS()
                                    < 0.5)
                    .findFirst();
            Complex voltageV = fitted.isPresent() ? fit.voltageV(fitted.getAsInt()) : residual.voltageV(line);
            Complex currentA = fitted.isPresent() ? fit.currentA(fitted.getAsInt()) : residual.currentA(line);
            if (currentA.abs()
                    < EmptyLine.MOST_CURRENT_SHARE * fit.currentA(nearest).abs()) {
                // The impedance here is not known, but changes no faster than a capacitor's or an inductor's.
                Complex linearV = fit.impedanceOhm(nearest).multiply(currentA);
                double doubtV = linearV.abs() * (ratio(nearest, frequencyHz) - 1);
                sum.add(
                        lines.get(line).even(),
                        Math.max(0, voltageV.subtract(linearV).abs() - doubtV),
                        residuals.errorVariance(nearest) * residual.noiseGain());
            }
        }
        return sum.against(points);
    }

    private double ratio(int tone, double frequencyHz) {
        return Math.exp(Math.abs(Math.log(fit.basis.frequencyHz(tone) / frequencyHz)));
    }
}
