package cellfarm.agent.journal;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link StoredJournal} in a folder of its own, with a thread that flushes it. */
public final class FileJournal implements Journal, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FileJournal.class);
    /** The wait after a flush, in which a fast simulation's commits gather into the next. */
    private static final long GATHER_MILLIS = 20;

    private static final long RETRY_MILLIS = 500;
    /** A commit wakes the writer. This is only for freeing what has been acknowledged. */
    private static final long IDLE_NANOS = 2_000_000_000;

    private static final long ROOM_BYTES = 1 << 20;
    private static final long ROOM_MICROS = 1_000_000;

    private final StoredJournal stored;
    private final FolderLock lock;
    private final Thread writer;
    private final CountDownLatch closing = new CountDownLatch(1);

    private FileJournal(StoredJournal stored, FolderLock lock, String name) {
        this.stored = stored;
        this.lock = lock;
        writer = new Thread(this::flushUntilClosed, "journal " + name);
        writer.setDaemon(true);
    }

    /**
     * Creates or recovers the journal, or throws with the cause and the remedy.
     *
     * @param limitBytes the disk it may take; it reports trouble before that, and never drops a record
     */
    public static FileJournal open(Path directory, long limitBytes) throws IOException {
        try {
            Storage storage = new FolderStorage(directory);
            FolderLock lock = FolderLock.tryTake(directory)
                    .orElseThrow(() -> new IOException("the journal in " + directory
                            + " is in use; stop the other agent, or give this one its own data folder"));
            try {
                StoredJournal stored = new StoredJournal(storage, Clock.SYSTEM, limitBytes);
                FileJournal journal = new FileJournal(stored, lock, String.valueOf(directory.getFileName()));
                journal.writer.start();
                return journal;
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (AccessDeniedException | FileAlreadyExistsException e) {
            String cause = e instanceof AccessDeniedException ? "no permission to write " : "not a folder: ";
            throw new IOException(
                    "cannot keep a journal in " + directory + " (" + cause + e.getFile()
                            + "); choose a folder that this user can write",
                    e);
        }
    }

    @Override
    public Optional<byte[]> recoveredCheckpoint() {
        return stored.recoveredCheckpoint();
    }

    @Override
    public void commit(List<RunRecord> records, byte[] checkpoint) {
        synchronized (closing) {
            if (isClosed()) {
                throw new IllegalStateException("the journal is closed");
            }
            stored.commit(records, checkpoint);
        }
        LockSupport.unpark(writer);
    }

    @Override
    public synchronized void awaitDurable() throws IOException {
        if (!isClosed()) {
            stored.awaitDurable();
        } else if (stored.queuedBytes() > 0) {
            throw new IOException("the journal was closed with records unwritten");
        }
    }

    @Override
    public void keepAssignment(byte[] assignment) throws IOException {
        stored.keepAssignment(assignment);
    }

    @Override
    public byte[] keptAssignment() throws IOException {
        return stored.keptAssignment();
    }

    @Override
    public Optional<String> trouble() {
        return stored.trouble();
    }

    /**
     * Holds back a simulation that outruns the disk, so that at most about 1 MB or 1 s of commits is in memory. It
     * returns when the disk fails, which {@link #trouble} then reports. Never call it while real current flows.
     */
    public void awaitRoom() {
        if (stored.queuedBytes() > ROOM_BYTES || stored.queuedMicros() > ROOM_MICROS) {
            try {
                awaitDurable();
            } catch (IOException e) {
                LOG.debug("No room", e);
            }
        }
    }

    /** The sending side. */
    public Backlog backlog() {
        return stored;
    }

    /** Records not yet acknowledged, in memory and on disk. */
    public long backlogBytes() {
        return stored.backlogBytes();
    }

    /** Every commit is durable, and every record acknowledged. */
    public boolean isDrained() {
        return stored.isDrained();
    }

    /** Makes every commit durable, or throws {@link ExplainedException}. */
    @Override
    public synchronized void close() {
        synchronized (closing) {
            if (isClosed()) {
                return;
            }
            closing.countDown();
        }
        LockSupport.unpark(writer);
        awaitWriter();
        try (lock) {
            stored.flushForClose();
        } catch (IOException e) {
            throw new ExplainedException(String.valueOf(e.getMessage()), e);
        }
    }

    private boolean isClosed() {
        return closing.getCount() == 0;
    }

    /** Not to be interrupted: the lock may only be freed when nothing writes any more. */
    private void awaitWriter() {
        boolean wasInterrupted = false;
        while (writer.isAlive()) {
            try {
                writer.join();
            } catch (InterruptedException e) {
                wasInterrupted = true;
            }
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void flushUntilClosed() {
        boolean isFailing = false;
        try {
            while (!isClosed()) {
                if (!stored.needsFlush()) {
                    LockSupport.parkNanos(IDLE_NANOS);
                    continue;
                }
                isFailing = !tryFlush(isFailing);
                if (closing.await(isFailing ? RETRY_MILLIS : GATHER_MILLIS, TimeUnit.MILLISECONDS)) {
                    return;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean tryFlush(boolean wasFailing) {
        try {
            stored.flush();
            return true;
        } catch (IOException e) {
            if (!wasFailing) {
                LOG.warn("Keeping records in memory: {}", e.getMessage());
            }
            return false;
        }
    }

    /** Whether an agent, in this process or another, has the journal in a folder open. */
    public static boolean isInUse(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        Optional<FolderLock> lock = FolderLock.tryTake(folder);
        if (lock.isPresent()) {
            lock.get().close();
        }
        return lock.isEmpty();
    }
}
