package cellfarm.analysis.worker;

import cellfarm.analysis.capacity.Indicators;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Totals;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Turns one stored step into its results. */
final class StepAnalysis {
    private final StoredRun run;
    private final Runnable checkIn;

    /** Long work calls {@code checkIn} often; it may throw to end the work. */
    StepAnalysis(StoredRun run, Runnable checkIn) {
        this.run = run;
        this.checkIn = checkIn;
    }

    /** Step 0 stands for the end of the run. */
    StepResults of(int stepCount) {
        if (stepCount == 0) {
            return new StepResults(
                    List.of(),
                    Optional.empty(),
                    Analysers.ALL.stream().map(each -> each.afterRun(run, checkIn)).toList());
        }
        List<EndedStep> steps = run.steps(stepCount - Indicators.STEPS_CONSIDERED + 1, stepCount);
        if (steps.isEmpty() || steps.get(steps.size() - 1).stepCount() != stepCount) {
            throw new IllegalStateException("step " + stepCount + " has not ended");
        }
        EndedStep step = steps.get(steps.size() - 1);
        List<StepResults.Indicator> indicators = Indicators.after(steps, run.cellType(), this::dischargeWhAt);
        Optional<StepResults.Spectrum> spectrum =
                step.type() == StepType.IMPEDANCE ? spectrum(step, indicators) : Optional.empty();
        Analyser.Input input = new Analyser.Input(run, step, indicators, spectrum, checkIn);
        return new StepResults(
                indicators, spectrum, Analysers.ALL.stream().map(each -> each.afterStep(input)).toList());
    }

    private Optional<StepResults.Spectrum> spectrum(EndedStep step, List<StepResults.Indicator> indicators) {
        List<StoredRun.Excitation> excitations = run.excitations(step);
        if (excitations.isEmpty()) {
            return Optional.empty();
        }
        List<StepResults.Point> points = new ArrayList<>();
        Set<String> warnings = new LinkedHashSet<>();
        for (StoredRun.Excitation excitation : excitations) {
            RunEvent.Excited event = excitation.event();
            Estimate estimate = ImpedanceEstimator.estimate(samplesOf(excitation), event.frequenciesHz());
            warnings.addAll(estimate.warnings());
            for (ImpedancePoint point : estimate.points()) {
                points.add(new StepResults.Point(
                        point.frequencyHz(),
                        point.realOhm(),
                        point.imagOhm(),
                        point.sigmaOhm(),
                        point.frequencyHz() > event.sampleRateHz() / 2));
            }
        }
        if (step.endedBy().equals("interrupted")) {
            warnings.add("the step was cut short, so points may be missing");
        }
        StoredRun.Conditions conditions = run.conditions(step);
        return Optional.of(new StepResults.Spectrum(
                conditions.voltageV(),
                conditions.temperatureC(),
                indicators.stream()
                        .filter(indicator -> indicator.name().equals("soc_pct"))
                        .map(StepResults.Indicator::value)
                        .findFirst()
                        .orElse(null),
                points,
                List.copyOf(warnings),
                new StepResults.Provenance(
                        ImpedanceEstimator.METHOD,
                        ImpedanceEstimator.METHOD_VERSION,
                        step.firstSequence(),
                        step.lastSequence())));
    }

    private SampleSource samplesOf(StoredRun.Excitation excitation) {
        RunEvent.Excited event = excitation.event();
        return sink -> run.forEachChunk(excitation, chunk -> {
            checkIn.run();
            for (int row = 0; row < chunk.size() && chunk.stepCount() == event.stepCount(); row++) {
                long timeMicros = chunk.timesMicros()[row];
                if (timeMicros >= event.fromMicros() && timeMicros <= event.timeMicros()) {
                    // From the window's start: months into a run, seconds in a double would blur a kilohertz phase.
                    sink.accept((timeMicros - event.fromMicros()) / 1e6, chunk.voltageV(row), chunk.currentA(row));
                }
            }
        });
    }

    /** Starts from the agent's own totals at the nearest chunk, and integrates only the remainder. */
    private OptionalDouble dischargeWhAt(EndedStep step, double dischargeAh) {
        Optional<Chunk> found =
                run.lastChunkWhere(step, chunk -> chunk.atFirst().dischargeAh() <= dischargeAh);
        if (found.isEmpty()) {
            return OptionalDouble.empty();
        }
        Chunk chunk = found.get();
        Totals totals = chunk.atFirst();
        int row = 1;
        for (; row < chunk.size(); row++) {
            Totals next = totals.after(
                    (chunk.currentA(row - 1) + chunk.currentA(row)) / 2,
                    (chunk.voltageV(row - 1) + chunk.voltageV(row)) / 2,
                    chunk.timeS(row) - chunk.timeS(row - 1));
            if (next.dischargeAh() > dischargeAh) {
                break;
            }
            totals = next;
        }
        return OptionalDouble.of(totals.dischargeWh() + (dischargeAh - totals.dischargeAh()) * chunk.voltageV(row - 1));
    }
}
