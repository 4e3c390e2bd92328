package cellfarm.analysis.worker;

import cellfarm.analysis.capacity.Indicators;
import cellfarm.analysis.cycling.Differential;
import cellfarm.analysis.cycling.StepTrace;
import cellfarm.analysis.cycling.Transients;
import cellfarm.core.cell.CellType;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Totals;
import cellfarm.schema.history.StepRows;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.OwnRows;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import cellfarm.schema.spectra.ImportedSpectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Turns one stored step into its results. */
final class StepAnalysis {
    /** A shorter step shows too little of the voltage curve. */
    private static final double LEAST_CURVE_SHARE = 0.2;

    private final StoredRun run;
    private final Predictions predictions;
    private final Runnable checkIn;

    /** Long work calls {@code checkIn} often; it may throw to end the work. */
    StepAnalysis(StoredRun run, Predictions predictions, Runnable checkIn) {
        this.run = run;
        this.predictions = predictions;
        this.checkIn = checkIn;
    }

    /** Step 0 stands for the end of the run. */
    StepResults of(int stepCount) {
        return of(stepCount, new RecentSteps());
    }

    StepResults of(int stepCount, RecentSteps recent) {
        CellType cell = run.cellType();
        if (stepCount == 0) {
            return new StepResults(
                    List.of(),
                    Optional.empty(),
                    List.of(sql -> LifeAnalysis.update(
                            sql, run.id(), cell, Optional.empty(), StepRows.lastCycle(sql, run.id()))));
        }
        List<EndedStep> steps = recent.upTo(run, stepCount);
        if (steps.isEmpty() || steps.get(steps.size() - 1).stepCount() != stepCount) {
            throw new IllegalStateException("step " + stepCount + " has not ended");
        }
        EndedStep step = steps.get(steps.size() - 1);
        Optional<ImportedSpectrum> imported = step.type() == StepType.IMPEDANCE
                ? run.read(sql -> ImportedSpectrum.of(sql, run.id(), stepCount))
                : Optional.empty();
        if (imported.isPresent()) {
            return ImportedSpectrumAnalysis.of(run, step, imported.get(), predictions, checkIn);
        }
        try (ExcitedStep excited = new ExcitedStep(run, step, checkIn)) {
            return ofMeasured(excited, steps, cell);
        }
    }

    private StepResults ofMeasured(ExcitedStep excited, List<EndedStep> steps, CellType cell) {
        EndedStep step = excited.step;
        int stepCount = step.stepCount();
        List<StepResults.Indicator> indicators = new ArrayList<>(Indicators.after(steps, cell, this::dischargeWhAt));
        StepRows.Place place = run.read(sql -> StepRows.place(sql, run.id(), stepCount));
        StepTrace trace = traceOf(step, place);
        indicators.addAll(Transients.of(steps.get(Math.max(0, steps.size() - 2)), step, trace, cell));
        indicators.addAll(PrbsAnalysis.of(excited, steps, checkIn));
        Double socPct = indicators.stream()
                .filter(indicator -> indicator.name().equals("soc_pct"))
                .map(StepResults.Indicator::value)
                .findFirst()
                .orElse(null);
        Optional<SpectrumAnalysis> analysis = SpectrumAnalysis.of(excited, socPct, checkIn);
        Optional<StepResults.Spectrum> spectrum = analysis.map(SpectrumAnalysis::spectrum);
        List<OwnRows> rows = new ArrayList<>();
        analysis.ifPresent(found -> rows.add(found.findings()));
        spectrum.ifPresent(found -> rows.add(predictions.of(run, stepCount, cell, found)));
        List<StepRows.Curve> curves = curvesOf(step, trace, cell);
        rows.add(sql -> StepRows.summarise(sql, run.id(), stepCount, curves));
        rows.add(sql -> LifeAnalysis.update(
                sql,
                run.id(),
                cell,
                Optional.of(step),
                Optional.of(place.cycleBefore()).filter(before -> before != place.cycle())));
        return new StepResults(indicators, spectrum, rows);
    }

    /** Empty for a step that is neither a rest nor a constant current. */
    private StepTrace traceOf(EndedStep step, StepRows.Place place) {
        StepTrace trace = new StepTrace();
        if (step.type() == StepType.REST || Transients.isSteady(step)) {
            run.forEachChunk(step, chunk -> {
                checkIn.run();
                for (int row = 0; row < chunk.size(); row++) {
                    trace.add(
                            (double) (chunk.timesMicros()[row] - place.startMicros()) / 1e6,
                            chunk.voltageV(row),
                            chunk.currentA(row));
                }
            });
        }
        return trace;
    }

    private static List<StepRows.Curve> curvesOf(EndedStep step, StepTrace trace, CellType cell) {
        if (!Transients.isSteady(step) || Math.abs(step.moved().netAh()) < LEAST_CURVE_SHARE * cell.capacityAh()) {
            return List.of();
        }
        return Differential.of(trace, step.moved().netAh() * 3600 / step.durationS()).stream()
                .map(one -> new StepRows.Curve(
                        one.curve(),
                        one.first(),
                        one.spacing(),
                        one.resolution(),
                        one.values(),
                        one.peaks(),
                        Differential.METHOD_VERSION))
                .toList();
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
