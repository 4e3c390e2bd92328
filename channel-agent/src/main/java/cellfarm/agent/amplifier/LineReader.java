package cellfarm.agent.amplifier;

import cellfarm.core.link.ByteLink;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Cuts a link's bytes into lines, and reads data lines without making a string of each. */
final class LineReader {
    static final int DATA_LINE_LENGTH = 37;

    private static final int MAX_LINE_LENGTH = 256;
    private static final int INVALID = Integer.MIN_VALUE;

    private final ByteLink link;
    private final byte[] incoming = new byte[4096];
    private final byte[] line = new byte[MAX_LINE_LENGTH];
    private int position;
    private int limit;
    private int length;
    private boolean complete;

    LineReader(ByteLink link) {
        this.link = link;
    }

    /** Moves to the next line, reading the link at most once. An endless line is cut into pieces. */
    boolean next(long timeoutMicros) throws IOException {
        if (complete) {
            length = 0;
            complete = false;
        }
        if (!takeBuffered()) {
            position = 0;
            limit = 0;
            limit = link.read(incoming, timeoutMicros);
            takeBuffered();
        }
        return complete;
    }

    private boolean takeBuffered() {
        while (position < limit && !complete) {
            byte next = incoming[position++];
            if (next == '\n' || next == '\r') {
                complete = length > 0;
            } else {
                line[length++] = next;
                complete = length == MAX_LINE_LENGTH;
            }
        }
        return complete;
    }

    /** Whether this line was the last that had arrived, so that it did not wait behind a backlog. */
    boolean isFresh() {
        return limit - position < DATA_LINE_LENGTH && limit < incoming.length;
    }

    int length() {
        return length;
    }

    /** The line with anything unprintable replaced, since it may end up in a message. */
    String text() {
        return new String(line, 0, length, StandardCharsets.ISO_8859_1).replaceAll("[^ -~]", "?");
    }

    /** The line as a sample, or null when it is not a well-formed data line. */
    @Nullable
    Sample asSample(long timeMicros) {
        if (length != DATA_LINE_LENGTH || line[0] != 'D') {
            return null;
        }
        int voltageCounts = signed(1);
        int currentCounts = signed(9);
        int[] temperatureCounts = new int[Sample.SENSORS];
        for (int field = 0; field < Sample.SENSORS; field++) {
            int counts = digits(17 + 4 * field, 4);
            if (counts < 0 || counts > Assumptions.TEMPERATURE_FULL_SCALE_COUNTS) {
                return null;
            }
            temperatureCounts[field == 0 ? Sample.HEAT_SINK : field - 1] = counts;
        }
        return voltageCounts == INVALID || currentCounts == INVALID
                ? null
                : new Sample(timeMicros, voltageCounts, currentCounts, temperatureCounts);
    }

    private int signed(int start) {
        byte sign = line[start];
        int magnitude = digits(start + 1, 7);
        if (magnitude < 0
                || magnitude > Assumptions.FULL_SCALE_COUNTS + 1
                || (sign != '0' && sign != '+' && sign != '-')) {
            return INVALID;
        }
        return sign == '-' ? -magnitude : magnitude;
    }

    private int digits(int start, int width) {
        int value = 0;
        for (int at = start; at < start + width; at++) {
            int digit = line[at] - '0';
            if (digit < 0 || digit > 9) {
                return INVALID;
            }
            value = value * 10 + digit;
        }
        return value;
    }
}
