package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.excitation.Burst;
import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.regime.Action;
import cellfarm.core.run.RunEvent;
import cellfarm.core.sample.Totals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A binary sequence at each of its clocks. A list cannot follow a voltage, so at the ceiling the burst is halted and
 * begun again with less current.
 */
final class PrbsPlayer extends StaircasePlayer {
    /** The ending of a step whose cell is too full for any current worth measuring with. */
    private static final String CEILING = "ceiling";

    private static final double LOWERING = 0.6;
    private static final int MOST_LOWERINGS = 6;

    private final Action.Prbs prbs;
    private final double amplitudeA;
    private final @Nullable Double ceilingV;
    private int lowerings;
    private boolean touched;

    PrbsPlayer(Plan plan, Action.Prbs prbs, Progress atStart) {
        super(plan, prbs.bursts().size(), prbs.closing());
        this.prbs = prbs;
        double mostA = switch (prbs.mode()) {
            case DISCHARGE -> plan.continuousA(false);
            case CHARGE -> plan.continuousA(true);
            case BIPOLAR -> Math.min(plan.continuousA(false), plan.continuousA(true));
        };
        amplitudeA = Math.min(mostA, plan.resolve(prbs.amplitude(), atStart));
        ceilingV = prbs.mode() == PrbsMode.DISCHARGE ? null : prbs.ceilingV(plan.cellType(), plan.limits());
    }

    @Override
    Program nextStaircase(Progress progress) {
        lowerings += touched ? 1 : 0;
        touched = false;
        Burst burst = prbs.bursts().get(progress.part());
        return play(burst.staircase(Math.pow(LOWERING, lowerings) * amplitudeA), burst.topHz());
    }

    @Override
    public void observe(Program playing, Reading reading) {
        touched |= isStale(playing, reading);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        return ceilingV != null && playing.output() instanceof Output.Steps && reading.voltageV() > ceilingV;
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
    RunEvent.Excited staircaseExcited(Progress progress, long fromMicros, long endMicros, double sampleRateHz) {
        Burst burst = prbs.bursts().get(progress.part());
        return new RunEvent.Excited(
                endMicros,
                progress.stepCount(),
                fromMicros,
                burst.linesHz(),
                sampleRateHz,
                ExcitationKind.PRBS,
                burst.periodS(),
                List.of(),
                new RunEvent.Excited.Prbs(burst.mode(), burst.clockHz(), ceilingV, touched || lowerings > 0));
    }
}
