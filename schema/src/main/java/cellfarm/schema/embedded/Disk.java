package cellfarm.schema.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Changes to the server's folder that a kill or a power cut leaves either done or not done. */
final class Disk {
    static final boolean POSIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

    private static final String PARTIAL = "partial-";

    private Disk() {}

    /** A place to build in. Each has a new name, because a killed farm's initdb may still be writing to the last. */
    static Path partialFolder(Path directory) throws IOException {
        return Files.createTempDirectory(directory, PARTIAL);
    }

    static void deletePartials(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            entries.filter(entry -> entry.getFileName().toString().startsWith(PARTIAL))
                    .forEach(Disk::deleteIfPossible);
        }
    }

    static void deleteIfPossible(Path tree) {
        try {
            List<Path> paths = walk(tree);
            for (int index = paths.size() - 1; index >= 0; index--) {
                Files.deleteIfExists(paths.get(index));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Disk.class).debug("{} is left for the next start", tree, e);
        }
    }

    /** Parents first. Links are not followed. */
    static List<Path> walk(Path tree) throws IOException {
        try (Stream<Path> paths = Files.walk(tree)) {
            return paths.toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e);
        }
    }

    /** Only the owner can read the file, from its first moment. */
    static void writeSecret(Path file, String secret) throws IOException {
        Path partial = Files.createTempFile(file.getParent(), PARTIAL, "");
        Files.writeString(partial, secret + "\n");
        sync(partial);
        publish(partial, file);
    }

    static void publish(Path partial, Path target) throws IOException {
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        sync(Objects.requireNonNull(target.getParent()));
    }

    static void sync(Path path) throws IOException {
        if (POSIX && !Files.isSymbolicLink(path)) {
            try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    static void setMode(Path path, String mode) throws IOException {
        if (POSIX) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
        }
    }

    static int owner(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:uid");
    }

    /** The top comes last, so its owner tells whether all is done. */
    static void setOwner(Path tree, int uid) throws IOException {
        List<Path> paths = walk(tree);
        for (int index = paths.size() - 1; index >= 0; index--) {
            Files.setAttribute(paths.get(index), "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
        }
    }
}
