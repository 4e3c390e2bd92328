package cellfarm.agent.engine;

import cellfarm.core.regime.Regime;
import cellfarm.core.sample.Totals;

/**
 * How far a run has come: all that the engine needs to carry on from here.
 *
 * @param stepCount of the present step, from 1
 * @param spentMicros how long the present step's outputs have played
 * @param part how many of the step's parts, such as a sweep's tones, are done
 */
public record Progress(Cursor cursor, int stepCount, long spentMicros, int part, StepStart start, SocCount soc) {
    /**
     * How things stood when the present step began.
     *
     * @param elapsedMicros how long all earlier steps played
     */
    public record StepStart(long elapsedMicros, double voltageV, Totals totals) {}

    /** A run's beginning, with the cell at rest at a voltage and a state of charge. */
    public static Progress start(Regime regime, double voltageV, double soc, double capacityAh) {
        return new Progress(
                Cursor.first(regime),
                1,
                0,
                0,
                new StepStart(0, voltageV, Totals.ZERO),
                new SocCount(soc, 0, capacityAh, false));
    }

    Progress played(long playedMicros, int partsDone) {
        return new Progress(cursor, stepCount, spentMicros + playedMicros, part + partsDone, start, soc);
    }
}
