package cellfarm.analysis.capacity;

import cellfarm.core.cell.CellType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run's latest steps and the landmarks among them. Steps are named by their index here. */
final class History {
    final CellType cell;
    final List<EndedStep> steps;
    /** Newest first. */
    final List<Landmark> landmarks = new ArrayList<>();

    History(CellType cell, List<EndedStep> steps) {
        this.cell = cell;
        this.steps = steps;
        for (int index = last(); index >= 0; index--) {
            Landmark.at(steps, index, cell).ifPresent(landmarks::add);
        }
    }

    int last() {
        return steps.size() - 1;
    }

    /** The steps after one, up to and with another. */
    Stretch between(int after, int until) {
        return new Stretch(steps.subList(after + 1, until + 1), cell);
    }

    /** The latest discharge that ran from full to empty. */
    Optional<FullDischarge> latestFullDischarge() {
        return fullDischarges().findFirst();
    }

    /** Newest first. */
    Stream<FullDischarge> fullDischarges() {
        return IntStream.range(1, landmarks.size())
                .mapToObj(at -> new FullDischarge(
                        landmarks.get(at),
                        landmarks.get(at - 1),
                        between(landmarks.get(at).index(), landmarks.get(at - 1).index())))
                .filter(one -> one.full().full()
                        && !one.empty().full()
                        && one.stretch().onlyDischarges()
                        && one.stretch().netAh() < 0);
    }

    /** An indicator that holds at the end of the last step, and draws on the steps from {@code first}. */
    StepResults.Indicator indicator(String name, Measured measured, String method, int first) {
        return new StepResults.Indicator(
                name,
                measured.value(),
                measured.sigma(),
                new StepResults.Provenance(
                        method,
                        Indicators.METHOD_VERSION,
                        steps.get(first).firstSequence(),
                        steps.get(last()).lastSequence()));
    }
}
