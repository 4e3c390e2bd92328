package cellfarm.analysis.worker;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.analysis.prbs.ModeComparison;
import cellfarm.analysis.prbs.Periods;
import cellfarm.analysis.prbs.PrbsIndicators;
import cellfarm.analysis.prbs.Reading;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The indicators of a PRBS step, and its comparison with the other modes when they were played just before. */
final class PrbsAnalysis {
    /** Three modes with a rest between each two. */
    private static final int STEPS_COMPARED = 5;

    private final List<StepResults.Indicator> indicators = new ArrayList<>();
    private final EndedStep step;

    private PrbsAnalysis(EndedStep step) {
        this.step = step;
    }

    /** None for any other step. {@code steps} end with this one. */
    static List<StepResults.Indicator> of(ExcitedStep excited, List<EndedStep> steps, Runnable checkIn) {
        Optional<PrbsIndicators> own = longest(excited);
        if (own.isEmpty()) {
            return List.of();
        }
        PrbsAnalysis analysis = new PrbsAnalysis(excited.step);
        analysis.addOwn(own.get(), excited);
        Deque<PrbsIndicators> compared = new ArrayDeque<>(List.of(own.get()));
        EndedStep first = excited.step;
        // From their samples, since their own jobs may not be done yet.
        for (int at = steps.size() - 2; at >= Math.max(0, steps.size() - STEPS_COMPARED); at--) {
            if (steps.get(at).type() != StepType.REST) {
                Optional<PrbsIndicators> earlier;
                try (ExcitedStep other = new ExcitedStep(excited.run, steps.get(at), checkIn)) {
                    earlier = longest(other);
                }
                if (earlier.isEmpty()) {
                    break;
                }
                compared.addFirst(earlier.get());
                first = steps.get(at);
            }
        }
        Optional<ModeComparison> comparison = ModeComparison.of(List.copyOf(compared));
        if (comparison.isPresent()) {
            analysis.add("prbs_charge_over_discharge", comparison.get().chargeOverDischarge(), first);
            analysis.add("prbs_bipolar_over_mean", comparison.get().bipolarOverMean(), first);
        }
        return analysis.indicators;
    }

    /** Of stepped clocks, the one played longest shows drift best. */
    private static Optional<PrbsIndicators> longest(ExcitedStep excited) {
        return excited.events().stream()
                .filter(event -> event.prbs() != null)
                .max(Comparator.comparingLong(event -> event.timeMicros() - event.fromMicros()))
                .flatMap(event -> measure(excited, event));
    }

    private static Optional<PrbsIndicators> measure(ExcitedStep excited, RunEvent.Excited event) {
        SampleSource samples = excited.samples(event);
        RunEvent.Excited.Prbs prbs = Objects.requireNonNull(event.prbs());
        // Counted from the samples, since pauses lengthen the window.
        long[] count = {0};
        samples.forEach((timeS, voltageV, currentA) -> count[0]++);
        int periods = (int) Math.max(1, Math.round((double) count[0] / event.sampleRateHz() / event.periodS()));
        double durationS = (double) (event.timeMicros() - event.fromMicros()) / 1e6;
        return PrbsIndicators.of(samples, new Periods(0, durationS, periods, prbs.clockHz()), prbs.mode());
    }

    private void addOwn(PrbsIndicators own, ExcitedStep excited) {
        String prefix = "prbs_" + Json.nameOf(own.mode()) + "_";
        add(prefix + "mean_voltage_v", own.meanVoltageV(), step);
        add(prefix + "drift_mv_per_min", own.driftMvPerMin(), step);
        add(prefix + "resistance_ohm", own.resistanceOhm(), step);
        if (own.mode() != PrbsMode.DISCHARGE) {
            boolean lowered = excited.events().stream()
                    .map(RunEvent.Excited::prbs)
                    .anyMatch(prbs -> prbs != null && prbs.clipped());
            add("prbs_end_of_charge", new Reading(lowered || own.endOfCharge() ? 1 : 0, 0), step);
        }
    }

    private void add(String name, @Nullable Reading reading, EndedStep first) {
        if (reading != null && Double.isFinite(reading.value() + reading.sigma())) {
            indicators.add(new StepResults.Indicator(
                    name,
                    reading.value(),
                    reading.sigma(),
                    new StepResults.Provenance(
                            PrbsIndicators.METHOD,
                            PrbsIndicators.METHOD_VERSION,
                            first.firstSequence(),
                            step.lastSequence())));
        }
    }
}
