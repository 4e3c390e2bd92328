package cellfarm.cli.console;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.relaxation.KramersKronig;
import cellfarm.analysis.relaxation.RelaxationTimes;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.cli.dryrun.Sketch;
import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import cellfarm.orchestrator.api.ConsoleAnalyses;
import cellfarm.schema.report.SpectrumReports;
import cellfarm.schema.spectra.Findings;
import java.util.List;
import java.util.stream.IntStream;

/** Dry runs with their course, and the curves of stored spectra. */
public final class FarmConsoleAnalyses implements ConsoleAnalyses {
    private static final int CURVE_STEPS = 200;

    @Override
    public ConsoleAnalyses.Rehearsal rehearse(RegimeSource source, CellType type, double initialSoc) {
        Sketch sketch = new Sketch();
        Forecast forecast = DryRun.check(source, type, null, initialSoc, sketch);
        return new ConsoleAnalyses.Rehearsal(forecast, sketch.course());
    }

    @Override
    public ConsoleAnalyses.SpectrumCurves curvesOf(SpectrumReports.Report report) {
        List<SpectrumPoint> points = report.points().stream()
                .filter(point -> Math.hypot(point.realOhm(), point.imagOhm()) > 0
                        && Double.isFinite(point.realOhm() + point.imagOhm() + point.sigmaOhm()))
                .map(point ->
                        new SpectrumPoint(point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm()))
                .toList();
        if (points.isEmpty()) {
            return new ConsoleAnalyses.SpectrumCurves(List.of(), List.of(), null);
        }
        Spectrum spectrum = new Spectrum("", points);
        return new ConsoleAnalyses.SpectrumCurves(
                report.spectrum().fits().stream()
                        .map(fit -> curveOf(fit, spectrum))
                        .toList(),
                KramersKronig.test(spectrum).stream()
                        .flatMap(test -> test.residuals().stream())
                        .map(one -> new ConsoleAnalyses.Residual(one.frequencyHz(), one.real(), one.imag()))
                        .toList(),
                RelaxationTimes.of(spectrum)
                        .map(RelaxationTimes::distribution)
                        .map(densities -> new ConsoleAnalyses.Distribution(
                                densities.stream()
                                        .map(RelaxationTimes.Density::tauS)
                                        .toList(),
                                densities.stream()
                                        .map(RelaxationTimes.Density::densityOhm)
                                        .toList()))
                        .orElse(null));
    }

    private static ConsoleAnalyses.FitCurve curveOf(Findings.Fit fit, Spectrum measured) {
        double[] frequenciesHz = IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToDouble(step -> measured.lowestHz() * Math.pow(10, measured.decades() * step / CURVE_STEPS))
                .toArray();
        List<SpectrumPoint> model = Circuit.parse(fit.circuit())
                .spectrum(
                        fit.parameters().stream()
                                .mapToDouble(Findings.Parameter::value)
                                .toArray(),
                        frequenciesHz)
                .points();
        return new ConsoleAnalyses.FitCurve(
                fit.name(),
                model.stream().map(SpectrumPoint::frequencyHz).toList(),
                model.stream().map(SpectrumPoint::realOhm).toList(),
                model.stream().map(SpectrumPoint::imagOhm).toList());
    }
}
