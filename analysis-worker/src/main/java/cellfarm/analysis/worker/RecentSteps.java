package cellfarm.analysis.worker;

import cellfarm.analysis.capacity.Indicators;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StoredRun;
import java.util.List;
import java.util.stream.Stream;

/**
 * The steps that a worker's last job looked back on. An ended step never changes, so working through an import or a
 * backlog reads each step once.
 */
final class RecentSteps {
    private long runId;
    private List<EndedStep> known = List.of();

    /** The ended steps that an analysis of this step considers, in order. */
    List<EndedStep> upTo(StoredRun run, int stepCount) {
        int first = stepCount - Indicators.STEPS_CONSIDERED + 1;
        if (run.id() != runId || known.isEmpty() || known.get(known.size() - 1).stepCount() >= stepCount) {
            known = run.steps(first, stepCount);
        } else {
            int firstUnknown = Math.max(first, known.get(known.size() - 1).stepCount() + 1);
            known = Stream.concat(
                            known.stream().filter(step -> step.stepCount() >= first),
                            run.steps(firstUnknown, stepCount).stream())
                    .toList();
        }
        runId = run.id();
        return known;
    }

    /** While a worker waits, the database may be put back from a backup. */
    void forget() {
        known = List.of();
    }
}
