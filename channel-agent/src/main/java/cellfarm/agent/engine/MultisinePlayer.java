package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.regime.Action;
import cellfarm.core.run.RunEvent;
import org.jspecify.annotations.Nullable;

/** Each band of a multisine, after a pilot if its amplitudes must be found. */
final class MultisinePlayer extends StaircasePlayer {
    private final Action.Multisine multisine;
    private final Amplitudes amplitudes;
    private int pilotedPart = -1;
    private boolean piloting;

    MultisinePlayer(Plan plan, Action.Multisine multisine, Progress atStart) {
        super(plan, multisine.bands().size(), multisine.closing());
        this.multisine = multisine;
        amplitudes = new Amplitudes(plan, multisine.drive(), atStart);
    }

    @Override
    Program nextStaircase(Progress progress) {
        Band band = multisine.bands().get(progress.part());
        piloting = amplitudes.wantsPilot()
                && pilotedPart != progress.part()
                && band.periodS() <= Amplitudes.LONGEST_PILOT_S;
        pilotedPart = progress.part();
        amplitudes.listen(band.tonesHz());
        return play(
                amplitudes.staircase(piloting ? band.pilot() : band, multisine.amplitude(), multisine.phases()),
                band.topHz());
    }

    @Override
    public void observe(Program playing, Reading reading) {
        amplitudes.observe(reading);
    }

    @Override
    public int partsDone(boolean whole) {
        amplitudes.programEnded(whole);
        return whole && !piloting ? 1 : 0;
    }

    @Override
    RunEvent.@Nullable Excited staircaseExcited(
            Progress progress, long fromMicros, long endMicros, double sampleRateHz) {
        Band band = multisine.bands().get(progress.part());
        return piloting
                ? null
                : new RunEvent.Excited(
                        endMicros,
                        progress.stepCount(),
                        fromMicros,
                        band.tonesHz(),
                        sampleRateHz,
                        ExcitationKind.MULTISINE,
                        band.periodic() ? band.periodS() : 0,
                        band.emptyHz(),
                        null);
    }
}
