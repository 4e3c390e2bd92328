package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Walks a regime. It has no clock and does no I/O: the caller plays {@link #nextProgram}, reports each reading and the
 * program's end, and calls {@link #advance} once the step has an {@link #ending}.
 */
public final class StepEngine {
    /** The ending of a step that met none of its own in the longest time it could plausibly take. */
    public static final String OUTLIVED = "bound";

    private static final String COMPLETE = "complete";
    private static final double BOUND_CAPACITIES = 2;
    private static final double BOUND_HOLD_S = 48 * 3600;
    // A hold's current starts from zero, which is not the taper that ends it.
    private static final long CURRENT_SETTLES_MICROS = 100_000;

    private final Plan plan;
    private Progress progress;
    private @Nullable Step step;
    private long limitMicros;
    private long playedMicros;
    private @Nullable String ending;

    public StepEngine(Plan plan, Progress progress) {
        this.plan = plan;
        this.progress = progress;
        enterStep();
    }

    /** Includes the time that the present program has played. */
    public Progress progress() {
        return progress.played(playedMicros, 0);
    }

    public boolean isFinished() {
        return step == null;
    }

    public Step step() {
        return Objects.requireNonNull(step, "the regime is finished");
    }

    public StepType stepType() {
        Action action = step().action();
        if (action instanceof Action.Current current) {
            return current.current().value() >= 0 ? StepType.CC_CHARGE : StepType.CC_DISCHARGE;
        }
        return action instanceof Action.Hold
                ? StepType.CV_HOLD
                : action instanceof Action.Sweep ? StepType.IMPEDANCE : StepType.REST;
    }

    public long stepTotal() {
        return Cursor.stepTotal(plan.regime().steps());
    }

    /** What has ended the present step, or null while it goes on. */
    public @Nullable String ending() {
        return ending;
    }

    /** The tone that the next or present program plays, or null outside a sweep. */
    public @Nullable Tone tone() {
        return step().action() instanceof Action.Sweep sweep ? sweep.tones().get(progress.part()) : null;
    }

    public Program nextProgram(Reading last) {
        return Programs.next(plan, step(), progress, (limitMicros - progress.spentMicros()) / 1000, last);
    }

    /** Takes a reading of the present program, and says whether the program should be halted now. */
    public boolean observe(Reading reading, Totals totals) {
        playedMicros = reading.timeMicros();
        if (ending == null) {
            ending = metEnding(reading, totals);
        }
        return ending != null;
    }

    /** Takes the end of the present program. A tone that was cut short will be played again from its start. */
    public void programEnded(long durationMicros, boolean whole) {
        progress = progress.played(durationMicros, whole && tone() != null ? 1 : 0);
        playedMicros = 0;
        if (ending == null
                && step().action() instanceof Action.Sweep sweep
                && progress.part() == sweep.tones().size()) {
            ending = COMPLETE;
        } else if (ending == null) {
            ending = timeEnding();
        }
    }

    /** Moves on to the next step. */
    public void advance(Reading last, Totals totals) {
        SocCount soc = stepType() == StepType.REST || stepType() == StepType.IMPEDANCE
                ? progress.soc()
                : progress.soc().after(plan.cellType(), last, totals);
        progress = new Progress(progress.cursor().next(plan.regime()), progress.stepCount() + 1, 0, 0, totals, soc);
        ending = null;
        enterStep();
    }

    private void enterStep() {
        step = progress.cursor().isPastEnd() ? null : progress.cursor().step(plan.regime());
        if (step != null) {
            limitMicros = Math.round(1e6 * writtenLimitS().orElseGet(this::boundS));
        }
    }

    private OptionalDouble writtenLimitS() {
        return step().endings().stream()
                .filter(candidate -> candidate.measure() == Ending.Measure.TIME)
                .mapToDouble(candidate -> candidate.threshold().value())
                .min();
    }

    private double boundS() {
        if (step().action() instanceof Action.Current current) {
            return BOUND_CAPACITIES * plan.cellType().capacityAh() * 3600 / Math.abs(plan.resolve(current.current()));
        }
        // A sweep is bounded by its tones.
        return step().action() instanceof Action.Sweep ? Double.POSITIVE_INFINITY : BOUND_HOLD_S;
    }

    private @Nullable String timeEnding() {
        if (limitMicros - progress.spentMicros() - playedMicros >= 1000) {
            return null;
        }
        return writtenLimitS().isPresent() ? Json.nameOf(Ending.Measure.TIME) : OUTLIVED;
    }

    private @Nullable String metEnding(Reading reading, Totals totals) {
        for (Ending candidate : step().endings()) {
            double value = measure(candidate.measure(), reading, totals);
            double threshold = plan.resolve(candidate.threshold());
            if (candidate.direction() == Ending.Direction.AT_LEAST ? value >= threshold : value <= threshold) {
                return Json.nameOf(candidate.measure());
            }
        }
        return timeEnding();
    }

    /** NaN, which meets no threshold, while a measure has no value. */
    private double measure(Ending.Measure measure, Reading reading, Totals totals) {
        return switch (measure) {
            case TIME -> (progress.spentMicros() + playedMicros) / 1e6;
            case VOLTAGE -> reading.voltageV();
            case CURRENT -> playedMicros < CURRENT_SETTLES_MICROS ? Double.NaN : Math.abs(reading.currentA());
            case CHARGE -> Math.abs(totals.netAh() - progress.atStepStart().netAh());
            case SOC -> progress.soc().socAt(totals);
            default -> Double.NaN;
        };
    }
}
