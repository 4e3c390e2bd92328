package cellfarm.agent.keithley;

import cellfarm.core.sample.Sample;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One reading as the unit gives it.
 *
 * @param stampS by the unit's clock, which runs 2.4 % fast and so only tells a new reading from an old one
 */
record Measured(double voltageV, double currentA, double stampS, int status) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,9}(\\.\\d{1,12})?([Ee][+-]?\\d{1,3})?");
    private static final int OVER_RANGE = 1;
    private static final int IN_COMPLIANCE = 1 << 3;
    private static final int OVER_VOLTAGE = 1 << 4;
    private static final int MEASURES_BOTH = 1 << 11 | 1 << 12;
    private static final int SOURCES_VOLTAGE = 1 << 14;
    private static final int IN_RANGE_COMPLIANCE = 1 << 16;
    private static final int FOUR_WIRES = 1 << 22;
    /** Beyond any range that is used; an overflow reads 9.9E37. */
    private static final double MOST = 200;

    /** Null when the text is not a reading. */
    static @Nullable Measured parse(String text) {
        double[] fields =
                Stream.of(text.split(",", -1)).mapToDouble(Measured::number).toArray();
        return fields.length == 4 && DoubleStream.of(fields).allMatch(Double::isFinite)
                ? new Measured(fields[0], fields[1], fields[2], (int) fields[3])
                : null;
    }

    /** NaN when the text is not a number. */
    static double number(String text) {
        return NUMBER.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
    }

    boolean isLimitedByCurrent() {
        return (status & (IN_COMPLIANCE | IN_RANGE_COMPLIANCE)) != 0;
    }

    /** Why the reading cannot be trusted, or null. */
    @Nullable
    String trouble() {
        if ((status & OVER_RANGE) != 0 || Math.abs(voltageV) > MOST || Math.abs(currentA) > MOST) {
            return "reads beyond its range; check the sense leads and the cell's voltage";
        }
        if ((status & OVER_VOLTAGE) != 0) {
            return "reached its over-voltage protection; check the sense leads";
        }
        int wanted = MEASURES_BOTH | SOURCES_VOLTAGE | FOUR_WIRES;
        return (status & wanted) == wanted
                ? null
                : "is no longer a four-wire voltage source that measures both quantities (status " + status + ")";
    }

    Sample asSample(long timeMicros) {
        return new Sample(
                timeMicros,
                (int) KeithleyDriver.NOMINAL.voltage().toCounts(voltageV),
                (int) KeithleyDriver.NOMINAL.current().toCounts(currentA),
                new int[Sample.SENSORS]);
    }
}
