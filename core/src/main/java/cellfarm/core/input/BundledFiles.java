package cellfarm.core.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Text files that ship with the program, in a folder beside the class that owns them. */
public final class BundledFiles {
    private BundledFiles() {}

    /** The text of {@code built-in/NAME.yaml}, which must exist. */
    public static String yaml(Class<?> owner, String name) {
        return text(owner, "built-in/" + name + ".yaml");
    }

    public static String text(Class<?> owner, String path) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(path), path)) {
            return TextDecoding.decode(in.readAllBytes(), path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
