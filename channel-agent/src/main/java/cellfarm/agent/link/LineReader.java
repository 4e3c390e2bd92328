package cellfarm.agent.link;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Cuts a link's bytes into lines, without making a string of each. */
public final class LineReader {
    /** Less than this after a line is the start of the next, and no backlog. */
    private static final int FRESH_BYTES = 37;

    static final int READ_BYTES = 4096;

    private static final int MAX_LINE_LENGTH = 256;

    private final ByteLink link;
    private final byte[] incoming = new byte[READ_BYTES];
    private final byte[] line = new byte[MAX_LINE_LENGTH];
    private int position;
    private int limit;
    private int length;
    private boolean complete;

    public LineReader(ByteLink link) {
        this.link = link;
    }

    /** Moves to the next line, reading the link at most once. An endless line is cut into pieces. */
    public boolean next(long timeoutMicros) throws IOException {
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

    /**
     * Whether this line was the last that had arrived, so that it did not wait behind a backlog. A read that nearly
     * filled the buffer has probably left more: Linux gives a terminal's reader 4,095 bytes at most.
     */
    public boolean isFresh() {
        return limit - position < FRESH_BYTES && limit < incoming.length - MAX_LINE_LENGTH;
    }

    public int length() {
        return length;
    }

    /** The line with anything unprintable replaced, since it may end up in a message. */
    public String text() {
        byte[] printable = new byte[length];
        for (int at = 0; at < length; at++) {
            printable[at] = line[at] >= ' ' && line[at] <= '~' ? line[at] : (byte) '?';
        }
        return new String(printable, StandardCharsets.US_ASCII);
    }

    /** One character of the line. */
    public byte at(int index) {
        return line[index];
    }
}
