package cellfarm.cli.terminal;

import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Writes files that only their owner may read. */
public final class SecretFiles {
    private SecretFiles() {}

    public static void checkWritable(Path file) {
        Path existing = file.toAbsolutePath().getParent();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null
                || Files.isDirectory(file)
                || !Files.isDirectory(existing)
                || !Files.isWritable(existing)) {
            throw unwritable(file);
        }
    }

    /** Replaces the file at one stroke. A temporary file is private from its first moment. */
    public static void write(Path file, String text) {
        Path whole = file.toAbsolutePath();
        try {
            Path folder = Objects.requireNonNullElse(whole.getParent(), whole);
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path fresh = Files.createTempFile(folder, "secret", null);
            try {
                Files.move(Files.writeString(fresh, text), whole, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(fresh);
            }
        } catch (IOException e) {
            throw unwritable(file);
        }
    }

    private static BadInputException unwritable(Path file) {
        return new BadInputException(file.toString(), 0, "cannot write a file here; check its folder and permissions");
    }
}
