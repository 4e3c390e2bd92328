package cellfarm.schema;

import cellfarm.core.message.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Values in the forms that the tables hold them. */
public final class Stored {
    private static final char REPLACEMENT = '\uFFFD';
    private static final Pattern JSON_ESCAPE = Pattern.compile("\\\\(?:u0000|.)");

    private Stored() {}

    /** PostgreSQL holds neither NUL nor half a surrogate pair, so each becomes the replacement character. */
    public static String text(String text) {
        StringBuilder clean = new StringBuilder(text.length());
        text.codePoints()
                .map(point -> point == 0 || Character.getType(point) == Character.SURROGATE ? REPLACEMENT : point)
                .forEach(clean::appendCodePoint);
        return clean.toString();
    }

    /** For a jsonb column, with the replacements of {@link #text}. */
    public static String json(Object value) {
        return JSON_ESCAPE
                .matcher(text(Json.toText(value)))
                .replaceAll(escape -> escape.group().length() > 2 ? String.valueOf(REPLACEMENT) : "$0");
    }

    public static <E extends Enum<E>> E constant(Class<E> type, String name) {
        return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
    }

    public static byte[] sha256(String text) {
        return newSha256().digest(text.getBytes(StandardCharsets.UTF_8));
    }

    public static byte[] sha256(Path file) throws IOException {
        try (DigestInputStream in = new DigestInputStream(Files.newInputStream(file), newSha256())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getMessageDigest().digest();
        }
    }

    public static MessageDigest newSha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
