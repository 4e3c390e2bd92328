package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Preset;
import cellfarm.core.regime.Tone;
import cellfarm.core.run.RunEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One sine after another, each after the preset's hold if there is one. */
final class SweepPlayer extends ExcitationPlayer {
    private static final double PILOT_S = 0.2;

    private final List<Tone> tones;
    private final Amplitudes amplitudes;
    private final @Nullable PresetHold hold;
    private boolean pilotDue;
    private boolean measuring;

    SweepPlayer(Leases leases, Action.Sweep sweep, Progress atStart) {
        super(leases.plan(), sweep.tones().size());
        tones = sweep.tones();
        amplitudes = new Amplitudes(plan, sweep.drive(), atStart);
        Preset preset = sweep.preset();
        hold = preset == null ? null : new PresetHold(leases, preset, atStart);
        pilotDue = amplitudes.wantsPilot();
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        measuring = false;
        Program holding = hold == null ? null : hold.next(progress, last);
        if (holding != null) {
            return holding;
        }
        Tone tone = tones.get(progress.part());
        measuring = !pilotDue || 1 / tone.frequencyHz() > Amplitudes.LONGEST_PILOT_S;
        pilotDue = false;
        if (!measuring) {
            tone = new Tone(tone.frequencyHz(), tone.amplitude(), (int) Math.ceil(PILOT_S * tone.frequencyHz()), 0);
        }
        amplitudes.listen(List.of(tone.frequencyHz()));
        return program(amplitudes.sine(tone), tone.frequencyHz());
    }

    @Override
    public void observe(Program playing, Reading reading) {
        amplitudes.observe(reading);
        if (hold != null) {
            hold.observe(playing, reading);
        }
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        return hold != null && hold.isStale(playing, reading);
    }

    @Override
    public int partsDone(boolean whole) {
        amplitudes.programEnded(whole);
        if (measuring && hold != null) {
            hold.rearm();
        }
        return whole && measuring ? 1 : 0;
    }

    @Override
    public RunEvent.@Nullable Excited excited(
            Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        return measuring ? excitedBy(tones.get(progress.part()), progress, startMicros, endMicros, sampleRateHz) : null;
    }
}
