package cellfarm.core.run;

import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Certificate;
import cellfarm.core.sample.Totals;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Something that happened in a run. An event follows, in sequence, every sample it speaks of. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = RunEvent.Started.class, name = "started"),
    @JsonSubTypes.Type(value = RunEvent.StepStarted.class, name = "step_started"),
    @JsonSubTypes.Type(value = RunEvent.StepEnded.class, name = "step_ended"),
    @JsonSubTypes.Type(value = RunEvent.Excited.class, name = "excited"),
    @JsonSubTypes.Type(value = RunEvent.Gap.class, name = "gap"),
    @JsonSubTypes.Type(value = RunEvent.StateChanged.class, name = "state_changed")
})
public sealed interface RunEvent {
    /** Test time. */
    long timeMicros();

    /**
     * A run's first record. The run is now running.
     *
     * @param startedAt the wall time of test time zero
     * @param certificates those behind the calibration, one for each unit that has one
     */
    record Started(
            long timeMicros,
            Instant startedAt,
            Calibration calibration,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Certificate> certificates)
            implements RunEvent {
        public Started {
            certificates = List.copyOf(Objects.requireNonNullElse(certificates, List.of()));
        }

        public Started(long timeMicros, Instant startedAt, Calibration calibration) {
            this(timeMicros, startedAt, calibration, List.of());
        }
    }

    /**
     * Precedes the step's samples.
     *
     * @param stepCount counted from 1 through the run
     * @param cycle the cycle it belongs to, from 1; 0 before the regime's first
     * @param block the named blocks around it, joined by "/"; empty outside any
     */
    record StepStarted(
            long timeMicros,
            int stepCount,
            int cycle,
            StepType stepType,
            int line,
            String text,
            String block,
            Totals totals)
            implements RunEvent {}

    /**
     * Every step that starts ends, also when its run is cut short.
     *
     * @param endedBy an ending's measure in lower case, or "complete", "skipped" or "interrupted"
     * @param voltageV at the step's last sample
     * @param currentA at the step's last sample
     */
    record StepEnded(long timeMicros, int stepCount, String endedBy, double voltageV, double currentA, Totals totals)
            implements RunEvent {}

    /**
     * An excitation was played whole. The samples from {@code fromMicros} to {@code timeMicros} are unthinned and past
     * the start transient.
     *
     * @param sampleRateHz the lowest in that window; a tone above half of it is undersampled
     * @param frequenciesHz the lines to report; a step's events together make one spectrum, and no two share a line
     * @param periodS the window holds a whole number of these; a multisine or PRBS also has current on other multiples
     *     of 1/period. It is 0 for tones that have no common period
     * @param emptyHz lines left unexcited on purpose: a response on them is distortion
     * @param prbs null for the other kinds
     */
    record Excited(
            long timeMicros,
            int stepCount,
            long fromMicros,
            List<Double> frequenciesHz,
            double sampleRateHz,
            ExcitationKind kind,
            double periodS,
            List<Double> emptyHz,
            @Nullable Prbs prbs)
            implements RunEvent {
        /** A single sine. */
        public Excited(
                long timeMicros, int stepCount, long fromMicros, List<Double> frequenciesHz, double sampleRateHz) {
            this(
                    timeMicros,
                    stepCount,
                    fromMicros,
                    frequenciesHz,
                    sampleRateHz,
                    ExcitationKind.SINE,
                    1 / frequenciesHz.get(0),
                    List.of(),
                    null);
        }

        /**
         * How a binary sequence was played.
         *
         * @param ceilingV the voltage that its charging current had to stay under; null without one
         * @param clipped whether that current was lowered to stay under it, which marks a full cell
         */
        public record Prbs(
                PrbsMode mode, double clockHz, @Nullable Double ceilingV, boolean clipped) {}
    }

    /**
     * Samples are missing from {@code fromMicros} to {@code timeMicros}.
     *
     * @param uncertainAh the most charge that may have moved in it without being counted
     */
    record Gap(long timeMicros, long fromMicros, String cause, double uncertainAh) implements RunEvent {}

    /**
     * A state that has ended is the run's last record. The reason is empty when there is nothing to explain.
     *
     * @param certificates on resuming, those in use from now on
     */
    record StateChanged(
            long timeMicros,
            RunState state,
            String reason,
            Totals totals,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Certificate> certificates)
            implements RunEvent {
        public StateChanged {
            certificates = List.copyOf(Objects.requireNonNullElse(certificates, List.of()));
        }

        public StateChanged(long timeMicros, RunState state, String reason, Totals totals) {
            this(timeMicros, state, reason, totals, List.of());
        }
    }
}
