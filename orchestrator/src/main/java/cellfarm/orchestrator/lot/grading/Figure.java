package cellfarm.orchestrator.lot.grading;

import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import java.util.List;

/** A cell's measurement, with one standard deviation and the runs that it comes from. */
public record Figure(double value, double sigma, List<Long> runs) {
    static Figure of(LotTest test, Measure measure) {
        return new Figure(test.value(measure).value(), test.value(measure).sigma(), List.of(test.run()));
    }
}
