package cellfarm.schema.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** A file that is written under another name, and gets its own only when it is whole and on the disk. */
public final class DurableFile implements AutoCloseable {
    private final Path file;
    private final Path folder;
    private final Path partial;

    public DurableFile(Path file) throws IOException {
        this.file = file;
        folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        partial = Files.createTempFile(folder, "cellfarm-", ".partial");
        partial.toFile().deleteOnExit();
    }

    /** Where to write. It starts empty, and readable by its owner only. */
    public Path partial() {
        return partial;
    }

    public void publish() throws IOException {
        publishAs(file);
    }

    /** Under another name in the same folder. */
    public void publishAs(Path name) throws IOException {
        try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(partial, name, StandardCopyOption.ATOMIC_MOVE);
        // Windows cannot open a folder, and needs no such step.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(partial);
    }

    /** In words, where Java's message is only a path. */
    public static String causeOf(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        return failure instanceof NoSuchFileException
                ? "there is no such file or folder"
                : String.valueOf(failure.getMessage());
    }
}
