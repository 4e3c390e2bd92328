package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Step;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import org.jspecify.annotations.Nullable;

/**
 * Turns one step's action into programs. It is made anew after a restart, so whatever must outlast one has to follow
 * from the {@link Progress}.
 */
interface Player {
    String COMPLETE = "complete";

    static Player of(Plan plan, Step step, Progress progress) {
        Action action = step.action();
        Leases leases = new Leases(plan, step);
        if (action instanceof Action.Rest) {
            return new CurrentPlayer(leases, 0);
        } else if (action instanceof Action.Current current) {
            return new CurrentPlayer(leases, plan.currentA(current.current(), progress));
        } else if (action instanceof Action.Hold hold) {
            return new HoldPlayer(leases, hold, progress);
        } else if (action instanceof Action.Scan scan) {
            return new ScanPlayer(leases, scan, progress);
        } else if (action instanceof Action.GoToSoc target) {
            return new SocPlayer(leases, target, progress);
        } else if (action instanceof Action.Pattern pattern) {
            return new PatternPlayer(leases, pattern, progress);
        } else if (action instanceof Action.Sweep sweep) {
            return new SweepPlayer(leases, sweep, progress);
        } else if (action instanceof Action.Multisine multisine) {
            return new MultisinePlayer(plan, multisine, progress);
        } else if (action instanceof Action.Prbs prbs) {
            return new PrbsPlayer(plan, prbs, progress);
        }
        return LoadPlayer.of(leases, action);
    }

    StepType type();

    /** The longest it may take when the step names no time. */
    double boundS();

    /** The current that it keeps throughout; 0 if it keeps none. */
    default double steadyA() {
        return 0;
    }

    /** What to play now, for at most the time that remains. */
    Program next(Progress progress, long remainingMillis, Reading last);

    /** Takes each real reading of the playing program, before it is judged. */
    default void observe(Program playing, Reading reading) {}

    /** Whether a reading shows that the playing program should be halted and another issued. */
    default boolean isStale(Program playing, Reading reading) {
        return false;
    }

    /** How the action has ended by itself, or null. It must have no side effects. */
    default @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return null;
    }

    /** How many of the step's parts a program has finished. It is asked once, at the program's end. */
    default int partsDone(boolean whole) {
        return 0;
    }

    /** Whether every sample is stored, whatever the step's logging. */
    default boolean storesAll() {
        return false;
    }

    /** The excitation that a program played whole has completed, if any. The progress is as before that program. */
    default RunEvent.@Nullable Excited excited(
            Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        return null;
    }
}
