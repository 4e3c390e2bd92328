package cellfarm.core.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/**
 * The one place where users' bytes become text: the encoding that a byte-order mark names, UTF-16 without one, UTF-8,
 * or else Windows-1252. The mark is dropped and line ends are left as they are. Binary files, and files that mix
 * encodings, give a {@link BadInputException}.
 */
public final class TextDecoding {
    private TextDecoding() {}

    public static String decode(byte[] bytes, String source) {
        StringWriter text = new StringWriter(bytes.length);
        try (Reader reader = open(new ByteArrayInputStream(bytes), source)) {
            reader.transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** Decodes a stream of any length, so a refusal comes from a read. Closing the reader closes the stream. */
    public static Reader open(InputStream in, String source) {
        return new DecodingReader(in, source);
    }
}
