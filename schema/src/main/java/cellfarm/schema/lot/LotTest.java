package cellfarm.schema.lot;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A run that a lot asked for.
 *
 * @param seating counts the times that the cell was put in a channel
 * @param result null until the run has ended and been analysed
 * @param setAsideFor why it no longer counts
 */
public record LotTest(
        long run,
        int position,
        int seating,
        Stage stage,
        String channel,
        @Nullable TestResult result,
        @Nullable String setAsideFor) {
    public boolean ended(TestResult.Outcome outcome) {
        return result != null && result.outcome() == outcome;
    }

    public boolean measured(Stage wanted) {
        return stage == wanted && ended(TestResult.Outcome.MEASURED);
    }

    /** The result of a test that has one. */
    public TestResult found() {
        return requireNonNull(result);
    }

    public TestResult.Value value(Measure measure) {
        return requireNonNull(found().values().get(measure));
    }
}
