package cellfarm.analysis.worker;

import cellfarm.schema.results.OwnRows;
import cellfarm.analysis.capacity.Indicators;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Totals;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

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
        ExcitedStep excited = new ExcitedStep(run, step, checkIn);
        List<StepResults.Indicator> indicators =
                new ArrayList<>(Indicators.after(steps, run.cellType(), this::dischargeWhAt));
        indicators.addAll(PrbsAnalysis.of(excited, steps, checkIn));
        Double socPct = indicators.stream()
                .filter(indicator -> indicator.name().equals("soc_pct"))
                .map(StepResults.Indicator::value)
                .findFirst()
                .orElse(null);
        Optional<SpectrumAnalysis> analysis = SpectrumAnalysis.of(excited, socPct, checkIn);
        Optional<StepResults.Spectrum> spectrum = analysis.map(SpectrumAnalysis::spectrum);
        Analyser.Input input = new Analyser.Input(run, step, List.copyOf(indicators), spectrum, checkIn);
        List<OwnRows> rows = new ArrayList<>();
        analysis.ifPresent(found -> rows.add(found.findings()));
        Analysers.ALL.forEach(each -> rows.add(each.afterStep(input)));
        return new StepResults(input.indicators(), spectrum, rows);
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
