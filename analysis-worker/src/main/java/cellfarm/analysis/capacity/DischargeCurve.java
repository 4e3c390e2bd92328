package cellfarm.analysis.capacity;

import cellfarm.schema.results.EndedStep;
import java.util.OptionalDouble;

/** Looks inside a stored discharge. */
@FunctionalInterface
public interface DischargeCurve {
    /** The run's discharged energy at the moment in a step when its discharged charge reached a total. */
    OptionalDouble dischargeWhAt(EndedStep step, double dischargeAh);
}
