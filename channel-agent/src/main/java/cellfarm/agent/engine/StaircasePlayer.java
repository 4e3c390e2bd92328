package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.regime.Drive;
import cellfarm.core.regime.Tone;
import cellfarm.core.run.RunEvent;
import cellfarm.core.sample.Totals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Staircases, then the closing sine if there is one. */
abstract class StaircasePlayer extends ExcitationPlayer {
    /** So small that it is safe after any staircase, on a full cell too. */
    private static final Drive CLOSING = Drive.forResponse(0.005);

    private final int staircases;
    private final @Nullable Tone closing;
    private long settlingMicros;

    StaircasePlayer(Plan plan, int staircases, @Nullable Tone closing) {
        super(plan, staircases + (closing == null ? 0 : 1));
        this.staircases = staircases;
        this.closing = closing;
    }

    /** The next program of a part, made by {@link #play}. */
    abstract Program nextStaircase(Progress progress);

    /** What that program completes, given the window after its settling. */
    abstract RunEvent.@Nullable Excited staircaseExcited(
            Progress progress, long fromMicros, long endMicros, double sampleRateHz);

    final Program play(Staircase staircase, double topHz) {
        settlingMicros = 1000 * staircase.settlingMillis();
        List<Output.Current> levels = staircase.levels().stream()
                .map(level -> new Output.Current(level.currentA(), level.durationMillis()))
                .toList();
        return program(new Output.Steps(levels), topHz);
    }

    @Override
    public final Program next(Progress progress, long remainingMillis, Reading last) {
        return closing == null || progress.part() < staircases
                ? nextStaircase(progress)
                : program(new Amplitudes(plan, CLOSING, progress).sine(closing), closing.frequencyHz());
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        // A staircase that only discharges may run where the sine's charging half would trip the channel.
        boolean mayCharge = reading.coldestC() > plan.limits().minChargeTemperatureC() + 1
                && reading.hottestC() < plan.limits().maxChargeTemperatureC() - 1;
        return progress.part() == staircases && !mayCharge ? COMPLETE : super.ending(progress, reading, totals);
    }

    @Override
    public final RunEvent.@Nullable Excited excited(
            Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        return closing == null || progress.part() < staircases
                ? staircaseExcited(progress, startMicros + settlingMicros, endMicros, sampleRateHz)
                : excitedBy(closing, progress, startMicros, endMicros, sampleRateHz);
    }
}
