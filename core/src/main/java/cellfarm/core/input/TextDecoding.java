package cellfarm.core.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one place where users' bytes become text: the encoding that a byte-order mark names, UTF-16 without one, UTF-8,
 * or else Windows-1252. The mark is dropped and line ends are left as they are. Binary files, and files that mix
 * encodings, give a {@link BadInputException}.
 */
public final class TextDecoding {
    /** No Western word has four such characters in a row; dashes, quotes and no-break spaces are not among them. */
    private static final Pattern OTHER_CODE_PAGE = Pattern.compile("[\\xA1-\\xFF]{4}");

    private TextDecoding() {}

    /** For a file whose words are kept, such as names. Another alphabet's code page is refused, not garbled. */
    public static String decodeWords(byte[] bytes, String source) {
        DecodingReader reader = new DecodingReader(new ByteArrayInputStream(bytes), source);
        String text = readAll(reader);
        Matcher foreign = OTHER_CODE_PAGE.matcher(text);
        if (reader.isGuessing() && foreign.find()) {
            throw new BadInputException(
                    source,
                    (int) text.substring(0, foreign.end()).lines().count(),
                    "This text is in a code page that cannot be told, such as GBK or Windows-1251. Save it as UTF-8.");
        }
        return text;
    }

    public static String decode(byte[] bytes, String source) {
        return readAll(open(new ByteArrayInputStream(bytes), source));
    }

    private static String readAll(Reader reader) {
        StringWriter text = new StringWriter();
        try (reader) {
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
