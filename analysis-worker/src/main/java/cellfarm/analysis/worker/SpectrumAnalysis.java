package cellfarm.analysis.worker;

import cellfarm.analysis.impedance.Distortion;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.impedance.LeadCorrection;
import cellfarm.analysis.impedance.StepSpectrum;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.OwnRows;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import cellfarm.schema.spectra.FindingRows;
import cellfarm.schema.spectra.Findings;
import cellfarm.schema.spectra.LeadCorrections;
import cellfarm.schema.spectra.Shunt;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An excitation step's spectrum, corrected for its channel's leads, and the rows that go with it. */
record SpectrumAnalysis(StepResults.Spectrum spectrum, OwnRows findings) {
    /** Empty when the step played no excitation whole. */
    static Optional<SpectrumAnalysis> of(ExcitedStep excited, @Nullable Double socPct, Runnable checkIn) {
        List<RunEvent.Excited> events = excited.events();
        if (events.isEmpty()) {
            return Optional.empty();
        }
        StoredRun run = excited.run;
        EndedStep step = excited.step;
        Estimate measured = StepSpectrum.ofWindows(
                Stream.<RunEvent>concat(events.stream(), run.gaps(step).stream())
                        .toList(),
                excited::samples);
        Optional<Shunt> shunt = run.read(handle -> LeadCorrections.inForce(handle, run.id()));
        Estimate estimate = shunt.map(
                        known -> correctionOf(known).apply(measured, StepSpectrum.showsInductance(events)))
                .orElse(measured);
        Optional<RunEvent.Excited> staircase =
                events.stream().filter(StepSpectrum::isStaircase).findFirst();
        Conclusions conclusions = Conclusions.from(estimate.points(), run.cellType(), checkIn);
        List<String> warnings = new ArrayList<>(estimate.warnings());
        warnings.addAll(conclusions.warnings());
        if (step.endedBy().equals("interrupted")) {
            warnings.add("the step was cut short, so points may be missing");
        }
        StoredRun.Conditions conditions = run.conditions(step);
        StepResults.Spectrum spectrum = new StepResults.Spectrum(
                conditions.voltageV(),
                conditions.temperatureC(),
                socPct,
                estimate.points().stream().map(SpectrumAnalysis::rowOf).toList(),
                List.copyOf(warnings),
                new StepResults.Provenance(
                        staircase.isPresent() ? StepSpectrum.STAIRCASE_METHOD : ImpedanceEstimator.METHOD,
                        ImpedanceEstimator.METHOD_VERSION,
                        step.firstSequence(),
                        step.lastSequence()));
        Distortion distortion = estimate.distortion();
        Findings findings = new Findings(
                Json.nameOf(staircase.orElse(events.get(0)).kind()),
                conclusions.verdict(),
                distortion == null
                        ? null
                        : new Findings.Distortion(distortion.evenPct(), distortion.oddPct(), distortion.noisePct()),
                shunt.map(Shunt::id).orElse(null),
                conclusions.peaks(),
                conclusions.fits());
        return Optional.of(new SpectrumAnalysis(
                spectrum, new FindingRows(run.id(), step.stepCount(), findings, leads(measured, estimate))));
    }

    private static LeadCorrection correctionOf(Shunt shunt) {
        return new LeadCorrection(
                shunt.points().stream()
                        .map(point -> new ImpedancePoint(
                                point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm(), 0, false))
                        .toList(),
                shunt.shuntOhm());
    }

    private static StepResults.Point rowOf(ImpedancePoint point) {
        return new StepResults.Point(
                point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm(), point.undersampled());
    }

    private static List<FindingRows.Lead> leads(Estimate measured, Estimate corrected) {
        return IntStream.range(0, measured.points().size())
                .mapToObj(at -> new FindingRows.Lead(
                        measured.points().get(at).realOhm()
                                - corrected.points().get(at).realOhm(),
                        measured.points().get(at).imagOhm()
                                - corrected.points().get(at).imagOhm()))
                .toList();
    }
}
