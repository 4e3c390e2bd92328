package cellfarm.agent.engine;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.run.RunEvent;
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

    public static final String SKIPPED = "skipped";
    public static final String CURRENT_LIMIT = LoadPlayer.CURRENT_LIMIT;

    // Both are inside the instrument's own backstop.
    private static final double ENDING_ALLOWANCE_V = 0.008;
    private static final double HOLDING_ALLOWANCE_V = 0.002;

    private final Plan plan;
    private Progress progress;
    private @Nullable Present present;
    private @Nullable Program playing;
    private long playedMicros;
    private Totals counted;
    private @Nullable String ending;
    private @Nullable Reading endedOn;

    private record Present(Step step, Player player, Endings endings, long limitMicros, String limitEnding) {}

    public StepEngine(Plan plan, Progress progress) {
        this.plan = plan;
        this.progress = progress;
        counted = progress.start().totals();
        enterStep();
    }

    /** Includes the time that the present program has played. */
    public Progress progress() {
        return progress.played(playedMicros, 0);
    }

    public boolean isFinished() {
        return present == null;
    }

    public Step step() {
        return present().step();
    }

    public StepType stepType() {
        return present().player().type();
    }

    /** The named blocks around the present step, joined by "/". */
    public String block() {
        return progress.cursor().block(plan.regime());
    }

    public long stepTotal() {
        return Cursor.stepTotal(plan.regime().steps());
    }

    public Logging logging() {
        return present().player().storesAll() ? Logging.EVERY_SAMPLE : step().logging();
    }

    /** What has ended the present step, or null while it goes on. */
    public @Nullable String ending() {
        return ending;
    }

    public Program nextProgram(Reading last) {
        Player player = present().player();
        long remainingMillis = (present().limitMicros() - progress.spentMicros()) / 1000;
        if (player.steadyA() != 0) {
            // So the unit stops within a second of an ending on charge, also if the agent has died.
            double leftS = 3600 * present().endings().chargeLeftAh(progress, counted) / Math.abs(player.steadyA());
            remainingMillis = (long) Math.min((double) remainingMillis, 1000 * Math.max(1, Math.ceil(leftS)));
        }
        Program program = player.next(progress, remainingMillis, last);
        playing = program;
        return program;
    }

    /** Takes a reading of the present program, and says whether the program should be halted now. */
    public boolean observe(Reading reading, Totals totals) {
        playedMicros = reading.timeMicros();
        if (ending != null) {
            return true;
        }
        Progress now = progress();
        present().endings().note(now, reading);
        if (playing != null) {
            present().player().observe(playing, reading);
        }
        boolean stale = isStale(reading);
        ending = endingAt(now, reading, totals, stale);
        endedOn = ending == null ? null : reading;
        return ending != null || stale;
    }

    /** Whether a reading would end the step. A dry run uses it to find the moment. */
    public boolean wouldEnd(Reading reading, Totals totals) {
        return endingAt(progress.played(reading.timeMicros(), 0), reading, totals, isStale(reading)) != null;
    }

    /** How far past a voltage limit a reading may be, because the step ends on it or holds that very voltage. */
    public double allowanceV(Reading reading, Totals totals) {
        if (reading.voltageV() >= plan.limits().minVoltageV()
                && reading.voltageV() <= plan.limits().maxVoltageV()) {
            return 0;
        }
        if (ending != null || wouldEnd(reading, totals) || isStale(reading)) {
            return ENDING_ALLOWANCE_V;
        }
        return playing != null && playing.output() instanceof Output.Voltage ? HOLDING_ALLOWANCE_V : 0;
    }

    /** The longest that a dry run may go without a reading, for the slopes that the step watches. */
    public double longestBlindS() {
        return present().endings().shortestWindowS() / 2;
    }

    /** What the present program completes if it ends whole now, or null. Ask before {@link #programEnded}. */
    public RunEvent.@Nullable Excited excited(long startMicros, long endMicros, double sampleRateHz) {
        return present().player().excited(progress, startMicros, endMicros, sampleRateHz);
    }

    /** Takes the end of the present program. */
    public void programEnded(long durationMicros, boolean whole, Reading last, Totals totals) {
        counted = totals;
        progress = progress.played(durationMicros, present().player().partsDone(whole));
        playedMicros = 0;
        playing = null;
        if (ending == null) {
            ending = present().player().ending(progress, last, totals);
        }
        if (ending == null) {
            ending = timeEnding(progress);
        }
    }

    /** Counts time that the step's output played unseen, or none, and forgets what the interruption has made stale. */
    public void interrupted(long unseenMicros, Reading last, Totals totals) {
        if (present == null) {
            return;
        }
        counted = totals;
        long leftMicros = Math.max(0, present.limitMicros() - progress().spentMicros());
        progress = progress().played(Math.min(unseenMicros, leftMicros), 0);
        playedMicros = 0;
        playing = null;
        enterStep();
        if (ending == null && present().endings().chargeLeftAh(progress, totals) <= 0) {
            ending = present().endings().met(progress, last, totals, false);
        }
        if (ending == null && progress.spentMicros() > 0) {
            ending = present().player().ending(progress, last, totals);
        }
        if (ending == null) {
            ending = timeEnding(progress);
        }
    }

    /** Ends the present step on a person's word. */
    public void skip() {
        if (ending == null || ending.equals(OUTLIVED)) {
            ending = SKIPPED;
        }
    }

    /** Moves on to the next step. */
    public void advance(Reading last, Totals totals) {
        counted = totals;
        Reading atEnd = Objects.requireNonNullElse(endedOn, last);
        SocCount soc = stepType() == StepType.REST || stepType() == StepType.IMPEDANCE
                ? progress.soc()
                : progress.soc().after(plan.cellType(), atEnd, totals, Objects.requireNonNullElse(ending, ""));
        long elapsedMicros = progress.start().elapsedMicros() + progress.spentMicros();
        LoopTally.Facts facts = new LoopTally.Facts(
                elapsedMicros,
                atEnd,
                soc.socAt(totals),
                totals.dischargeAh(),
                plan.cellType().capacityAh());
        progress = new Progress(
                progress.cursor().next(plan.regime(), facts),
                progress.stepCount() + 1,
                0,
                0,
                new Progress.StepStart(elapsedMicros, last.voltageV(), totals),
                soc);
        ending = null;
        endedOn = null;
        enterStep();
    }

    private Present present() {
        return requireNonNull(present, "the regime is finished");
    }

    private void enterStep() {
        if (progress.cursor().isPastEnd()) {
            present = null;
            return;
        }
        Step step = progress.cursor().step(plan.regime());
        Player player = Player.of(plan, step, progress);
        OptionalDouble writtenS = Endings.writtenLimitS(step);
        present = new Present(
                step,
                player,
                new Endings(plan, step, progress),
                Math.round(1e6 * writtenS.orElseGet(player::boundS)),
                writtenS.isPresent() ? Json.nameOf(Ending.Measure.TIME) : OUTLIVED);
    }

    private boolean isStale(Reading reading) {
        return playing != null && present().player().isStale(playing, reading);
    }

    private @Nullable String endingAt(Progress now, Reading reading, Totals totals, boolean stale) {
        boolean holds = playing != null && playing.output() instanceof Output.Voltage;
        String met = present().endings().met(now, reading, totals, !(stale && holds));
        met = met != null ? met : present().player().ending(now, reading, totals);
        return met != null ? met : timeEnding(now);
    }

    private @Nullable String timeEnding(Progress now) {
        return present().limitMicros() - now.spentMicros() >= 1000
                ? null
                : present().limitEnding();
    }
}
