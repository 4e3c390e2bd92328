package cellfarm.core.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** Reads unmarked bytes as UTF-8 until the first that is not ASCII, however late it comes, settles the encoding. */
final class DecodingReader extends Reader {
    private static final int BUFFER_SIZE = 16_384;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    // The UTF-32LE mark begins with that of UTF-16LE, so it is tried first.
    private static final List<Charset> MARKED = List.of(
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE,
            StandardCharsets.UTF_8);

    private final InputStream in;
    private final String source;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).limit(0);
    private CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    private boolean started;
    private boolean settled;
    private boolean drained;
    private int line = 1;
    private char previous;

    DecodingReader(InputStream in, String source) {
        this.in = in;
        this.source = source;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining() && length > 0) {
            if (drained && !bytes.hasRemaining()) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** No mark and no valid UTF-8 said what the bytes read so far are. */
    boolean isGuessing() {
        return decoder.charset().equals(WINDOWS_1252);
    }

    private void decodeMore() throws IOException {
        bytes.compact();
        int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        drained = count < bytes.remaining();
        bytes.position(bytes.position() + count).flip();
        if (!started) {
            started = true;
            markedCharset().or(this::unmarkedUtf16).ifPresent(this::settleOn);
        }
        CoderResult result = decoder.decode(bytes, chars.clear(), drained);
        chars.flip();
        inspect();
        if (result.isError()) {
            if (settled) {
                throw mixedEncodings();
            }
            settleOn(WINDOWS_1252);
        }
    }

    private void settleOn(Charset charset) {
        decoder = charset.newDecoder();
        settled = true;
    }

    private Optional<Charset> markedCharset() {
        for (Charset charset : MARKED) {
            ByteBuffer mark = charset.encode(String.valueOf(BYTE_ORDER_MARK));
            if (bytes.limit() >= mark.limit() && bytes.slice(0, mark.limit()).equals(mark)) {
                bytes.position(mark.limit());
                return Optional.of(charset);
            }
        }
        return Optional.empty();
    }

    /** In UTF-16, every ASCII character has a zero byte, always on the same side. */
    private Optional<Charset> unmarkedUtf16() {
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.limit(); i++) {
            zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= bytes.limit() / 6) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }

    private void inspect() {
        char[] decoded = chars.array();
        for (int i = 0; i < chars.limit(); i++) {
            char c = decoded[i];
            if (c == '\n') {
                line++;
            } else if (c > 0x7F) {
                settled = true;
                if (isMisreadUtf8(c)) {
                    throw mixedEncodings();
                }
            } else if (c < '\t' || (c > '\r' && c < 0x1A)) {
                throw new BadInputException(
                        source, line, "This is binary data, not text. Save or export the file as plain text in UTF-8.");
            }
            previous = c;
        }
    }

    /** How °, µ, Ω and accented letters look when UTF-8 is read as Windows-1252. */
    private boolean isMisreadUtf8(char c) {
        return c >= 0xA0 && c <= 0xBF && "ÂÃÎ".indexOf(previous) >= 0 && isGuessing();
    }

    private BadInputException mixedEncodings() {
        return new BadInputException(
                source,
                line,
                "The file starts as " + decoder.charset()
                        + " text, but here it is damaged or in another encoding. Save it again as UTF-8.");
    }
}
