package cellfarm.agent.engine;

import cellfarm.core.regime.Action;
import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.ExcitationKind;
import org.jspecify.annotations.Nullable;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.run.RunEvent;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.regime.Tone;
/** Each band as a staircase, after a pilot if its amplitudes must be found; then the closing sine. */
final class MultisinePlayer extends ExcitationPlayer {
    private final Action.Multisine multisine;
    private final Amplitudes amplitudes;
    private int pilotedPart = -1;
    private boolean measuring;
    private long settlingMicros;

    MultisinePlayer(Plan plan, Action.Multisine multisine, Progress atStart) {
        super(plan, multisine.bands().size() + (multisine.closing() == null ? 0 : 1));
        this.multisine = multisine;
        amplitudes = new Amplitudes(plan, multisine.drive(), atStart);
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        Tone closing = closing(progress);
        if (closing != null) {
            measuring = true;
            return closingProgram(closing, progress);
        }
        Band band = multisine.bands().get(progress.part());
        measuring = !amplitudes.wantsPilot() || pilotedPart == progress.part() || band.periodS() > Amplitudes.LONGEST_PILOT_S;
        pilotedPart = progress.part();
        Staircase staircase = amplitudes.staircase(measuring ? band : band.pilot(), multisine.amplitude(), multisine.phases());
        settlingMicros = 1000 * staircase.settlingMillis();
        amplitudes.listen(band.tonesHz());
        return program(steps(staircase), band.topHz());
    }

    @Override
    public void observe(Program playing, Reading reading) {
        amplitudes.observe(reading);
    }

    @Override
    public int partsDone(boolean whole) {
        amplitudes.programEnded(whole);
        return whole && measuring ? 1 : 0;
    }

    @Override
    public RunEvent.@Nullable Excited excited(Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        Tone closing = closing(progress);
        if (closing != null) {
            return excitedBy(closing, progress, startMicros, endMicros, sampleRateHz);
        }
        Band band = multisine.bands().get(progress.part());
        return measuring
                ? new RunEvent.Excited(endMicros, progress.stepCount(), startMicros + settlingMicros, band.tonesHz(), sampleRateHz,
                        ExcitationKind.MULTISINE, band.periodic() ? band.periodS() : 0, band.emptyHz(), null)
                : null;
    }

    private @Nullable Tone closing(Progress progress) {
        return progress.part() < multisine.bands().size() ? null : multisine.closing();
    }
}
