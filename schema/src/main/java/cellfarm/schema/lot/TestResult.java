package cellfarm.schema.lot;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a test found. It is copied from its run, so that computing the run again changes no grade.
 *
 * @param reason why it measured nothing, or not all
 * @param startedAt by the channel's clock; null if it never started
 * @param netAh the charge that it left in the cell
 */
public record TestResult(
        Outcome outcome,
        String reason,
        @Nullable Instant startedAt,
        double durationS,
        double netAh,
        @Nullable Double endVoltageV,
        Map<Measure, Value> values,
        List<Point> points) {
    /** How its run ended. */
    public enum Outcome {
        MEASURED,
        /** The channel would not start on the cell's voltage. */
        REFUSED,
        TRIPPED,
        FAILED
    }

    /** With one standard deviation. */
    public record Value(double value, double sigma) {}

    /** Of a spectrum. */
    public record Point(double frequencyHz, double realOhm, double imagOhm, double sigmaOhm) {}
}
