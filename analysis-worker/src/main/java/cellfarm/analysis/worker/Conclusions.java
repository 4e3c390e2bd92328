package cellfarm.analysis.worker;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.circuit.CircuitFitter;
import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.relaxation.KramersKronig;
import cellfarm.analysis.relaxation.RelaxationTimes;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.schema.spectra.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Kramers-Kronig verdict, relaxation times and circuits of a measured spectrum, as far as its points allow. */
record Conclusions(
        Findings.@Nullable Verdict verdict, List<Findings.Peak> peaks, List<Findings.Fit> fits, List<String> warnings) {
    /** Scott and Hasan's ladder differs from a plain CPE only below about this. */
    private static final double SPLIT_CPE_BELOW_HZ = 1e-3;

    static Conclusions from(List<ImpedancePoint> measured, CellType type, Runnable checkIn) {
        List<SpectrumPoint> points = measured.stream()
                .filter(point -> point.magnitudeOhm() > 0 && Double.isFinite(point.magnitudeOhm() + point.sigmaOhm()))
                .map(point ->
                        new SpectrumPoint(point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm()))
                .toList();
        if (points.isEmpty()) {
            return new Conclusions(null, List.of(), List.of(), List.of());
        }
        Spectrum spectrum = new Spectrum(type.name(), points);
        Optional<Findings.Verdict> verdict =
                KramersKronig.test(spectrum).map(test -> new Findings.Verdict(test.valid(), test.maxResidual()));
        List<Findings.Peak> peaks = RelaxationTimes.of(spectrum).stream()
                .flatMap(times -> times.peaks().stream())
                .map(peak -> new Findings.Peak(peak.tauS(), peak.resistanceOhm(), peak.inBand()))
                .toList();
        checkIn.run();
        List<Findings.Fit> fits = new ArrayList<>();
        CircuitFitter.choose(spectrum).ifPresent(fit -> fits.add(rowOf("chosen", fit)));
        for (String name : namedCircuits(spectrum, type)) {
            checkIn.run();
            Circuit circuit = Circuit.parse(name);
            if (circuit.parameterNames().size() <= spectrum.frequencies()) {
                fits.add(rowOf(name, CircuitFitter.fit(spectrum, circuit)));
            }
        }
        return new Conclusions(
                verdict.orElse(null),
                peaks,
                List.copyOf(fits),
                verdict.filter(found -> !found.valid()).isPresent()
                        ? List.of("it fails the Kramers-Kronig test, so its circuits and relaxation times may mislead;"
                                + " rest the cell for longer or use less current")
                        : List.of());
    }

    /** The choice may differ from one spectrum to the next. These do not, so their parameters can be followed. */
    private static List<String> namedCircuits(Spectrum spectrum, CellType type) {
        if (type.chemistry() == Chemistry.LEAD_ACID) {
            return List.of("randles");
        }
        return List.of(spectrum.lowestHz() < SPLIT_CPE_BELOW_HZ ? "split-cpe" : "two-arcs");
    }

    private static Findings.Fit rowOf(String name, Fit fit) {
        return new Findings.Fit(
                name,
                fit.circuit(),
                fit.chi2(),
                fit.rmsResidual(),
                fit.parameters().stream()
                        .map(one -> new Findings.Parameter(
                                one.name(), one.value(), one.stderr(), one.determined(), one.unit()))
                        .toList());
    }
}
