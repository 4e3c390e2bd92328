package cellfarm.analysis.relaxation;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.circuit.CircuitFitter;
import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.circuit.FittedParameter;
import cellfarm.analysis.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Shares out peaks that overlap. A depressed arc has long tails, which a cut at the valley gives to its neighbour, so
 * where a few such arcs explain the spectrum as well as the distribution does, they are the peaks.
 */
final class ArcPeaks {
    private static final int MOST_ARCS = 4;
    private static final double AS_WELL = 1.1;
    /** Anything flatter is a background, and no peak. */
    private static final double LEAST_EXPONENT = 0.5;

    private ArcPeaks() {}

    /** Empty when the spectrum is no such sum, as with a diffusion tail. */
    static Optional<List<Peak>> of(Spectrum spectrum, int peaksSeen, boolean withCapacitor, double rmsResidual) {
        List<Circuit> circuits = IntStream.rangeClosed(Math.max(1, peaksSeen - 2), Math.min(MOST_ARCS, peaksSeen + 1))
                .mapToObj(count -> IntStream.rangeClosed(1, count)
                        .mapToObj(arc -> "-p(R" + arc + ",CPE" + arc + ")")
                        .collect(Collectors.joining("", withCapacitor ? "L0-C0-R0" : "L0-R0", "")))
                .map(Circuit::parse)
                .toList();
        return CircuitFitter.choose(spectrum, peaksSeen == 0 ? List.of() : circuits)
                .filter(fit -> fit.rmsResidual() <= AS_WELL * rmsResidual)
                .flatMap(fit -> peaksOf(fit, spectrum));
    }

    private static Optional<List<Peak>> peaksOf(Fit fit, Spectrum spectrum) {
        List<Peak> peaks = new ArrayList<>();
        for (int arc = 1; fit.circuit().contains("CPE" + arc); arc++) {
            FittedParameter resistance = fit.parameter("R" + arc);
            double exponent = fit.parameter("CPE" + arc + "_1").value();
            double tauS = Math.pow(
                    resistance.value() * fit.parameter("CPE" + arc + "_0").value(), 1 / exponent);
            if (!resistance.determined() || exponent < LEAST_EXPONENT || !Peaks.isInBand(tauS, spectrum)) {
                return Optional.empty();
            }
            peaks.add(new Peak(tauS, resistance.value(), true));
        }
        return Optional.of(List.copyOf(peaks));
    }
}
