package cellfarm.schema.embedded;

import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One farm's claim on a folder. The operating system lets go of it however the farm ends. */
final class FolderLock implements AutoCloseable {
    /** Closing any channel to a file drops the process's lock on it, so a second claim must not even open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private final FileChannel file;

    private FolderLock(Path directory, FileChannel file) {
        this.directory = directory;
        this.file = file;
    }

    static FolderLock claim(Path directory) throws IOException {
        if (!HELD.add(directory)) {
            throw inUse(directory);
        }
        try {
            FileChannel file =
                    FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (file.tryLock() == null) {
                file.close();
                throw inUse(directory);
            }
            return new FolderLock(directory, file);
        } catch (IOException | RuntimeException e) {
            HELD.remove(directory);
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            HELD.remove(directory);
        }
    }

    private static ExplainedException inUse(Path directory) {
        return new ExplainedException(
                "another farm is running on " + directory + "; stop it, or give this one another data folder");
    }
}
