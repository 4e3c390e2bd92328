package cellfarm.schema.results;

import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;

/**
 * A step as it is stored once it has ended.
 *
 * @param atStart the run's totals when it began
 * @param moved its own charge and energy
 * @param uncertainAh the most charge that its gaps may hide
 */
public record EndedStep(
        int stepCount,
        StepType type,
        double durationS,
        String endedBy,
        double endVoltageV,
        double endCurrentA,
        Totals atStart,
        Totals moved,
        double uncertainAh,
        long firstSequence,
        long lastSequence) {}
