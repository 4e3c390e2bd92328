package cellfarm.analysis.impedance;

import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.run.RunEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** The spectrum of one excitation step, from what its channel recorded. It needs no database. */
public final class StepSpectrum {
    public static final String STAIRCASE_METHOD = "a fitted RC ladder's answer to the staircase, and the residual";
    /** Times are whole microseconds. */
    private static final double HALF_TICK_S = 0.5e-6;

    private StepSpectrum() {}

    /**
     * The points of all the windows, in the order played, with the worst window's distortion.
     *
     * @param events a step's events, of which the excitations and the gaps matter
     * @param samples the step's samples, or more, by test time
     */
    public static Estimate of(List<? extends RunEvent> events, SampleSource samples) {
        return ofWindows(
                events,
                excited -> sink -> samples.forEach((timeS, voltageV, currentA) ->
                        sink.accept(timeS - (double) excited.fromMicros() / 1e6, voltageV, currentA)));
    }

    /** As {@link #of}, with each window's samples, or more, timed from its {@code fromMicros}. */
    public static Estimate ofWindows(
            List<? extends RunEvent> events, Function<RunEvent.Excited, SampleSource> samples) {
        List<RunEvent.Gap> gaps = only(RunEvent.Gap.class, events);
        List<Optional<Estimate>> parts = new ArrayList<>();
        List<Staircase> staircases = new ArrayList<>();
        for (RunEvent.Excited excited : only(RunEvent.Excited.class, events)) {
            SampleSource window = window(excited, samples.apply(excited));
            if (isStaircase(excited)) {
                Span span = new Span(window);
                Optional<Estimate> nothing =
                        span.obstacle(excited.frequenciesHz().size()).map(Estimate::none);
                parts.add(nothing);
                if (nothing.isEmpty()) {
                    staircases.add(staircase(span, excited, gaps));
                }
            } else {
                parts.add(Optional.of(ImpedanceEstimator.estimate(window, excited.frequenciesHz())));
            }
        }
        List<ImpedancePoint> sines = parts.stream()
                .flatMap(Optional::stream)
                .flatMap(part -> part.points().stream())
                .toList();
        Iterator<Estimate> held = StaircaseEstimator.estimate(staircases, sines).iterator();
        return join(parts.stream().map(part -> part.orElseGet(held::next)).toList());
    }

    /** For a record whose current is held between samples. The frequencies are found as for any other record. */
    public static Estimate ofStaircase(SampleSource samples, List<Double> nominalHz) {
        Estimate plain = ImpedanceEstimator.estimate(samples, nominalHz);
        if (plain.points().isEmpty()) {
            return plain;
        }
        Span span = new Span(samples);
        List<Double> tonesHz =
                plain.points().stream().map(ImpedancePoint::frequencyHz).toList();
        List<EmptyLine> empty = EmptyLine.productsOf(
                tonesHz.stream().mapToDouble(Double::doubleValue).toArray(), span);
        Estimate held = StaircaseEstimator.estimate(
                        List.of(new Staircase(span, tonesHz, empty, (from, to) -> 0)), List.of())
                .get(0);
        return held.withWarnings(plain.warnings().stream()
                .filter(warning -> !warning.startsWith("poor signal") && !warning.startsWith("distortion"))
                .toList());
    }

    /** A staircase shows inductance only with the help of a sine at a quarter of its sample rate or above. */
    public static boolean showsInductance(List<RunEvent.Excited> events) {
        double fastestHz = events.stream()
                .filter(StepSpectrum::isStaircase)
                .mapToDouble(event -> event.sampleRateHz() / 4)
                .max()
                .orElse(0);
        return events.stream()
                .anyMatch(event -> !isStaircase(event) && Collections.max(event.frequenciesHz()) >= fastestHz);
    }

    public static boolean isStaircase(RunEvent.Excited excited) {
        return excited.kind() == ExcitationKind.MULTISINE || excited.kind() == ExcitationKind.PRBS;
    }

    /** The samples that belong to an excitation. One at the very start shows the end of what came before. */
    public static SampleSource window(RunEvent.Excited excited, SampleSource fromItsStart) {
        double endS = (double) (excited.timeMicros() - excited.fromMicros()) / 1e6 + HALF_TICK_S;
        return sink -> fromItsStart.forEach((timeS, voltageV, currentA) -> {
            if (timeS > HALF_TICK_S && timeS < endS) {
                sink.accept(timeS, voltageV, currentA);
            }
        });
    }

    private static Staircase staircase(Span span, RunEvent.Excited excited, List<RunEvent.Gap> gaps) {
        double intervalS = 1 / excited.sampleRateHz();
        List<EmptyLine> empty = excited.emptyHz().stream()
                .map(frequencyHz -> new EmptyLine(frequencyHz, Math.round(frequencyHz * excited.periodS()) % 2 == 0))
                .toList();
        return new Staircase(span, excited.frequenciesHz(), empty, (fromS, toS) -> {
            if (toS - fromS < intervalS + HALF_TICK_S) {
                return 0;
            }
            long fromMicros = excited.fromMicros() + Math.round(fromS * 1e6);
            long toMicros = excited.fromMicros() + Math.round(toS * 1e6);
            boolean lost = gaps.stream()
                    .anyMatch(gap ->
                            gap.uncertainAh() > 0 && gap.fromMicros() < toMicros && gap.timeMicros() > fromMicros);
            return lost ? 0 : toS - fromS - intervalS;
        });
    }

    private static <T> List<T> only(Class<T> type, List<? extends RunEvent> events) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private static Estimate join(List<Estimate> parts) {
        return new Estimate(
                parts.stream().flatMap(part -> part.points().stream()).toList(),
                parts.stream()
                        .flatMap(part -> part.warnings().stream())
                        .distinct()
                        .toList(),
                parts.stream()
                        .map(Estimate::distortion)
                        .filter(Objects::nonNull)
                        .max(Comparator.comparingDouble(distortion -> distortion.totalPct() - distortion.noisePct()))
                        .orElse(null));
    }
}
