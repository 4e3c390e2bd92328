package cellfarm.agent.keithley;

import cellfarm.agent.instrument.SilentInstrumentException;
import cellfarm.agent.link.LineReader;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Messages to a unit and its answers. Each message is followed by a look at the error queue, whose answer ends it. */
final class Scpi {
    /** Discards half a command that a dead agent left behind. A line ending would have the unit obey it. */
    private static final String BREAK = "\u0003";

    private static final String NEXT_ERROR = ":SYST:ERR?";
    private static final Pattern ERROR = Pattern.compile("([+-]?\\d{1,4}),\\s*\"(.*)\"");
    private static final long ANSWER_MICROS = 3_000_000;
    private static final long POLL_MICROS = 100_000;

    private final ByteLink link;
    private final LineReader lines;
    private final Clock clock;
    private final String lineEnding;

    /**
     * What a message brought.
     *
     * @param text the last line before the error queue's; empty without one
     * @param error null when the queue was empty
     */
    record Answer(String text, @Nullable String error) {}

    Scpi(ByteLink link, Clock clock, String lineEnding) {
        this.link = link;
        this.lines = new LineReader(link);
        this.clock = clock;
        this.lineEnding = lineEnding;
    }

    /** Each message is a line of its own, since the unit skips the rest of a line after an error. */
    void send(String... messages) throws IOException {
        link.write((String.join(lineEnding, messages) + lineEnding).getBytes(StandardCharsets.US_ASCII));
    }

    void sendAfterBreak(String... messages) throws IOException {
        link.write((BREAK + lineEnding).getBytes(StandardCharsets.US_ASCII));
        send(messages);
    }

    Answer ask(String message) throws IOException {
        begin(message);
        return answer();
    }

    /** Sends a message whose {@link #answer} must be read before the next. */
    void begin(String message) throws IOException {
        send(message, NEXT_ERROR);
    }

    Answer answer() throws IOException {
        long deadlineMicros = deadlineMicros();
        String text = "";
        while (true) {
            String line = nextLine(deadlineMicros);
            Matcher error = ERROR.matcher(line);
            if (error.matches()) {
                if (Integer.parseInt(error.group(1)) == 0) {
                    return new Answer(text, null);
                }
                send("*CLS");
                return new Answer(text, error.group(1) + " (" + error.group(2) + ")");
            }
            text = line;
        }
    }

    long deadlineMicros() {
        return clock.monotonicMicros() + ANSWER_MICROS;
    }

    String nextLine(long deadlineMicros) throws IOException {
        boolean late = false;
        while (!late) {
            // Looked at before the read, so that a stall of the host is followed by one more try.
            late = clock.monotonicMicros() > deadlineMicros && lines.isFresh();
            if (lines.next(POLL_MICROS)) {
                return lines.text().strip();
            }
        }
        throw new SilentInstrumentException(
                "the source-measure unit does not answer; check that it is on, set to RS-232 at the rack file's baud rate, and on this port");
    }

    /** Lets time pass, and drops whatever the unit says unasked. */
    void idle(long micros) throws IOException {
        lines.next(micros);
    }

    void close() {
        link.close();
    }
}
