package cellfarm.agent.engine;

import cellfarm.core.regime.Action;
import java.util.List;
import org.jspecify.annotations.Nullable;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.regime.Tone;
import cellfarm.core.sample.Totals;
/** One sine after another. A tone that was cut short is played again from its start. */
record SweepPlayer(Plan plan, Action.Sweep sweep) implements Player {
    private static final double SAMPLES_PER_CYCLE = 200;

    @Override
    public StepType type() {
        return StepType.IMPEDANCE;
    }

    @Override
    public double boundS() {
        // Its tones bound it.
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        Tone tone = sweep.tones().get(progress.part());
        Output sine = new Output.Sine(plan.currentA(tone.amplitude(), progress), tone.frequencyHz(), tone.cycles());
        return new Program(sine, SAMPLES_PER_CYCLE * tone.frequencyHz(), false, Program.Backstop.behind(plan.limits()));
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return progress.part() == sweep.tones().size() ? COMPLETE : null;
    }

    @Override
    public int partsDone(boolean whole) {
        return whole ? 1 : 0;
    }

    @Override
    public boolean storesAll() {
        return true;
    }

    @Override
    public RunEvent.Excited excited(Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        Tone tone = sweep.tones().get(progress.part());
        long fromMicros = startMicros + Math.round(tone.settlingCycles() * 1e6 / tone.frequencyHz());
        return new RunEvent.Excited(endMicros, progress.stepCount(), fromMicros, List.of(tone.frequencyHz()), sampleRateHz);
    }
}
