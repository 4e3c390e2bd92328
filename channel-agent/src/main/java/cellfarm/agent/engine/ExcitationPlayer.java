package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Tone;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plays the parts of an excitation in turn, each as one program. A part that was cut short is played again. */
abstract class ExcitationPlayer implements Player {
    private static final double SAMPLES_PER_CYCLE = 200;

    final Plan plan;
    private final int parts;

    ExcitationPlayer(Plan plan, int parts) {
        this.plan = plan;
        this.parts = parts;
    }

    @Override
    public final StepType type() {
        return StepType.IMPEDANCE;
    }

    @Override
    public final double boundS() {
        // Its parts bound it.
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return progress.part() == parts ? COMPLETE : null;
    }

    @Override
    public final boolean storesAll() {
        return true;
    }

    final Program program(Output output, double topHz) {
        return new Program(output, SAMPLES_PER_CYCLE * topHz, false, Program.Backstop.behind(plan.limits()));
    }

    static RunEvent.Excited excitedBy(
            Tone tone, Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        long fromMicros = startMicros + Math.round(tone.settlingCycles() * 1e6 / tone.frequencyHz());
        return new RunEvent.Excited(
                endMicros, progress.stepCount(), fromMicros, List.of(tone.frequencyHz()), sampleRateHz);
    }
}
