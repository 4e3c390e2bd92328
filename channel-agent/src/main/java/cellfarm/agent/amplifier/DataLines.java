package cellfarm.agent.amplifier;

import cellfarm.agent.link.LineReader;
import cellfarm.core.sample.Sample;
import org.jspecify.annotations.Nullable;

/** Reads the amplifier's data lines. */
final class DataLines {
    static final int LENGTH = 37;
    private static final int INVALID = Integer.MIN_VALUE;

    private DataLines() {}

    /** The line as a sample, or null when it is not a well-formed data line. */
    static @Nullable Sample asSample(LineReader line, long timeMicros) {
        if (line.length() != LENGTH || line.at(0) != 'D') {
            return null;
        }
        int voltageCounts = signed(line, 1);
        int currentCounts = signed(line, 9);
        int[] temperatureCounts = new int[Sample.SENSORS];
        for (int field = 0; field < Sample.SENSORS; field++) {
            int counts = digits(line, 17 + 4 * field, 4);
            if (counts < 0 || counts > Assumptions.TEMPERATURE_FULL_SCALE_COUNTS) {
                return null;
            }
            temperatureCounts[field == 0 ? Sample.HEAT_SINK : field - 1] = counts;
        }
        return voltageCounts == INVALID || currentCounts == INVALID
                ? null
                : new Sample(timeMicros, voltageCounts, currentCounts, temperatureCounts);
    }

    private static int signed(LineReader line, int start) {
        byte sign = line.at(start);
        int magnitude = digits(line, start + 1, 7);
        if (magnitude < 0
                || magnitude > Assumptions.FULL_SCALE_COUNTS + 1
                || (sign != '0' && sign != '+' && sign != '-')) {
            return INVALID;
        }
        return sign == '-' ? -magnitude : magnitude;
    }

    private static int digits(LineReader line, int start, int width) {
        int value = 0;
        for (int at = start; at < start + width; at++) {
            int digit = line.at(at) - '0';
            if (digit < 0 || digit > 9) {
                return INVALID;
            }
            value = value * 10 + digit;
        }
        return value;
    }
}
