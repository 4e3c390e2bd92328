package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A circuit fitted to a spectrum.
 *
 * @param circuit as a string, also when it was given by name
 * @param chi2 the sum of |Z_fit − Z|² / |Z|²
 * @param rmsResidual the root of that sum's mean
 */
public record Fit(String spectrum, String circuit, double chi2, double rmsResidual, List<FittedParameter> parameters) {
    public FittedParameter parameter(String name) {
        return parameters.stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(circuit + " has no parameter " + name));
    }

    /** The fitted circuit's impedance. */
    public Spectrum at(double... frequenciesHz) {
        return Circuit.parse(circuit)
                .spectrum(
                        parameters.stream().mapToDouble(FittedParameter::value).toArray(), frequenciesHz);
    }

    public List<Residual> residuals(Spectrum measured) {
        List<SpectrumPoint> fitted = at(measured.points().stream()
                        .mapToDouble(SpectrumPoint::frequencyHz)
                        .toArray())
                .points();
        return IntStream.range(0, fitted.size())
                .mapToObj(at -> Residual.of(
                        measured.points().get(at),
                        fitted.get(at).realOhm(),
                        fitted.get(at).imagOhm()))
                .toList();
    }
}
