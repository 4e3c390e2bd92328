package cellfarm.analysis.worker;

import cellfarm.schema.results.EndedStep;
import java.util.List;
import java.util.Optional;
import cellfarm.schema.results.OwnRows;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
/** An analysis with tables of its own. It is listed in {@link Analysers}, and computes outside the transaction. */
@FunctionalInterface
public interface Analyser {
    /** Steps may be analysed in any order, by several workers at once, and more than once. */
    OwnRows afterStep(Input input);

    /** Jobs of the run's steps may still be waiting. */
    default OwnRows afterRun(StoredRun run, Runnable checkIn) {
        return OwnRows.NONE;
    }

    /**
     * One ended step.
     *
     * @param indicators this step's, which are written just before the analyser's rows, as is the spectrum
     * @param checkIn to be called often during long work; it may throw to end the work
     */
    record Input(
            StoredRun run,
            EndedStep step,
            List<StepResults.Indicator> indicators,
            Optional<StepResults.Spectrum> spectrum,
            Runnable checkIn) {}
}
