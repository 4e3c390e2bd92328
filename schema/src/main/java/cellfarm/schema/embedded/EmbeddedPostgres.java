package cellfarm.schema.embedded;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** A PostgreSQL server that belongs to this process. It has no shutdown hook: its owner closes it, last of all. */
public final class EmbeddedPostgres implements AutoCloseable {
    /** PostgreSQL's own tools hand paths to a shell between double quotes. */
    private static final Pattern SHELL_SYNTAX = Pattern.compile(Disk.POSIX ? "[\"$`\\\\\\n\\r]" : "[\"%]");

    private final Path directory;
    private final FolderLock lock;
    private final Cluster cluster;
    private final String url;
    private boolean closed;

    private EmbeddedPostgres(Path directory, FolderLock lock, boolean tryNamespace) throws IOException {
        this.directory = directory;
        this.lock = lock;
        cluster = new Cluster(directory, tryNamespace);
        String password = cluster.prepare();
        url = "postgresql://" + Cluster.USER + ":" + password + "@" + Cluster.HOST + ":" + cluster.start()
                + "/postgres";
        try {
            Disk.writeSecret(directory.resolve("url"), url);
        } catch (IOException e) {
            cluster.stop();
            throw e;
        }
    }

    /** Starts the server in this folder, making both on first use. */
    public static EmbeddedPostgres start(Path directory) {
        return start(directory, true);
    }

    static EmbeddedPostgres start(Path directory, boolean tryNamespace) {
        try {
            Path real = (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
            if (SHELL_SYNTAX.matcher(real.toString()).find()) {
                throw new BadInputException("PostgreSQL cannot run in " + real
                        + "; choose a data folder with no \", $, ` or \\ in its path");
            }
            FolderLock lock = FolderLock.claim(real);
            try {
                return new EmbeddedPostgres(real, lock, tryNamespace);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot keep the database in " + directory + ": " + explain(e)
                            + "; choose a data folder that you can write to",
                    e);
        }
    }

    /** For {@code Database.open}. It holds the password. */
    public String url() {
        return url;
    }

    /** The parent of the server's other processes, if the system lets it be told. */
    public Optional<ProcessHandle> process() {
        try {
            return cluster.process();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (lock) {
            cluster.stop();
            Files.deleteIfExists(directory.resolve("url"));
        } catch (IOException e) {
            throw new ExplainedException("cannot stop the database in " + directory + ": " + explain(e), e);
        }
    }

    private static String explain(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "no permission for " + failure.getMessage();
        }
        return failure.getMessage() + (failure instanceof FileAlreadyExistsException ? " is not a folder" : "");
    }
}
