package cellfarm.cli.farm;

import cellfarm.cli.terminal.SecretFiles;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The folder in which a process keeps its database, journals and tokens. */
public record DataFolder(Path root) {
    public static final String DEFAULT = "cellfarm-data";

    /** Makes the folder if need be, and proves that it can be written. */
    public static DataFolder open(Path root) {
        try {
            if (!Files.isDirectory(root)) {
                Files.createDirectories(root);
            }
            Files.delete(Files.createTempFile(root, "probe", null));
        } catch (IOException e) {
            throw new BadInputException("cannot write to the data folder " + root + ": " + causeOf(e)
                    + ". Mend that, or name another with --data.");
        }
        return new DataFolder(root.toAbsolutePath());
    }

    public Path postgres() {
        return root.resolve("postgres");
    }

    public Path agent() {
        return root.resolve("agent");
    }

    Path farmIdFile() {
        return agent().resolve("farm-id");
    }

    public Optional<String> read(String name) {
        Path file = root.resolve(name);
        return Files.exists(file) ? Optional.of(UserFiles.readText(file).strip()) : Optional.empty();
    }

    /** Replaces a small file that only its owner can read. */
    public void write(String name, String line) {
        SecretFiles.write(root.resolve(name), line + "\n");
    }

    void remove(String name) {
        try {
            Files.deleteIfExists(root.resolve(name));
        } catch (IOException e) {
            throw new ExplainedException("cannot remove " + root.resolve(name) + ": " + causeOf(e), e);
        }
    }

    public void delete() throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    private static String causeOf(IOException failure) {
        if (failure instanceof java.nio.file.AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof java.nio.file.FileAlreadyExistsException) {
            return "a file is in the way";
        }
        return failure instanceof FileSystemException known
                ? Objects.requireNonNullElse(known.getReason(), "it cannot be created")
                : failure.toString();
    }
}
