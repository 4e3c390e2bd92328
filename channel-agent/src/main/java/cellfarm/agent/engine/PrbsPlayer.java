package cellfarm.agent.engine;

import cellfarm.core.regime.Action;
import cellfarm.core.excitation.Burst;
import cellfarm.core.regime.Drive;
import cellfarm.core.excitation.ExcitationKind;
import java.util.List;
import org.jspecify.annotations.Nullable;
import cellfarm.agent.instrument.Output;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.run.RunEvent;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.regime.Tone;
import cellfarm.core.sample.Totals;
/**
 * Each clock's burst, then the closing sine. A list cannot follow a voltage, so at the ceiling the part is halted and
 * begun again with less current.
 */
final class PrbsPlayer extends ExcitationPlayer {
    /** The ending of a step whose cell is too full for any current worth measuring with. */
    static final String CEILING = "ceiling";

    private static final double LOWERING = 0.6;
    private static final int MOST_LOWERINGS = 6;

    private final Action.Prbs prbs;
    private final Progress atStart;
    private final double ceilingV;
    private int lowerings;
    private boolean touched;
    private long settlingMicros;

    PrbsPlayer(Plan plan, Action.Prbs prbs, Progress atStart) {
        super(plan, prbs.bursts().size() + (prbs.closing() == null ? 0 : 1));
        this.prbs = prbs;
        this.atStart = atStart;
        ceilingV = prbs.ceilingV(plan.cellType(), plan.limits());
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        lowerings += touched ? 1 : 0;
        touched = false;
        
        Tone closing = closing(progress);
        if (closing != null) {
            return closingProgram(closing, progress);
        }
        double mostA = switch (prbs.mode()) {
            case DISCHARGE -> plan.continuousA(false);
            case CHARGE -> plan.continuousA(true);
            case BIPOLAR -> Math.min(plan.continuousA(false), plan.continuousA(true));
        };
        Burst burst = prbs.bursts().get(progress.part());
        Staircase staircase = burst.staircase(Math.pow(LOWERING, lowerings) * Math.min(mostA, plan.resolve(prbs.amplitude(), atStart)));
        settlingMicros = 1000 * staircase.settlingMillis();
        return program(steps(staircase), burst.topHz());
    }

    @Override
    public void observe(Program playing, Reading reading) {
        touched |= isStale(playing, reading);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        return prbs.mode() != PrbsMode.DISCHARGE && playing.output() instanceof Output.Steps && reading.voltageV() > ceilingV;
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return touched && lowerings >= MOST_LOWERINGS ? CEILING : super.ending(progress, reading, totals);
    }

    @Override
    public int partsDone(boolean whole) {
        return whole ? 1 : 0;
    }

    @Override
    public RunEvent.Excited excited(Progress progress, long startMicros, long endMicros, double sampleRateHz) {
        Tone closing = closing(progress);
        if (closing != null) {
            return excitedBy(closing, progress, startMicros, endMicros, sampleRateHz);
        }
        Burst burst = prbs.bursts().get(progress.part());
        RunEvent.Excited.Prbs played = new RunEvent.Excited.Prbs(
                burst.mode(), burst.clockHz(), burst.mode() == PrbsMode.DISCHARGE ? null : ceilingV, touched || lowerings > 0);
        return new RunEvent.Excited(endMicros, progress.stepCount(), startMicros + settlingMicros, burst.linesHz(), sampleRateHz,
                ExcitationKind.PRBS, burst.periodS(), List.of(), played);
    }

    private @Nullable Tone closing(Progress progress) {
        return progress.part() < prbs.bursts().size() ? null : prbs.closing();
    }
}
