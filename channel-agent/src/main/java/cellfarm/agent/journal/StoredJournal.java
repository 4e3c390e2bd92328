package cellfarm.agent.journal;

import cellfarm.agent.journal.Checkpoints.Checkpoint;
import cellfarm.core.link.Clock;
import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.Envelope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The journal's logic, with no thread of its own: nothing reaches the storage until someone calls {@link #flush}. The
 * agent, the flusher and the sender may be three threads or one; the agent never waits for the other two's disk work.
 */
public final class StoredJournal implements Journal, Backlog {
    private static final long MAX_SEGMENT_BYTES = 4 << 20;
    private static final int MIN_SEGMENTS = 16;
    private static final String ASSIGNMENT = "assignment";
    private static final int ASSIGNMENT_VERSION = 1;
    /** The rest of the limit is for one acknowledged segment and for the records that pause the run. */
    private static final double FULL_SHARE = 0.85;

    private static final double EMPTIED_SHARE = 0.7;
    private static final long STALL_MICROS = 10_000_000;

    private final Storage storage;
    private final Clock clock;
    private final long limitBytes;
    private final Optional<byte[]> recovered;

    /** Held during a flush. It guards the log's writes and the checkpoints, and is taken before this. */
    private final Object flushLock = new Object();

    private final RecordLog log;
    private final Checkpoints checkpoints;
    /** The head is being written, and is retried unchanged until it is durable. Commits join an unsealed tail. */
    private final Deque<Group> groups = new ArrayDeque<>();

    private Checkpoint durable;
    private long acknowledged;
    private boolean isFull;
    private volatile @Nullable String writeFailure;
    private volatile @Nullable String readFailure;

    /** Commits that become durable together. */
    private static final class Group {
        final List<RunRecord> records = new ArrayList<>();
        byte[] agentState = new byte[0];
        long bytes;
        long sinceMicros;
        boolean isSealed;
        /** When it was sealed, so that a retry begins the same segments. */
        long acknowledged;

        long end = -1;
    }

    /** Recovers what the storage holds, or throws {@link DamagedJournalException} and deletes nothing. */
    public StoredJournal(Storage storage, Clock clock, long limitBytes) throws IOException {
        if (limitBytes <= 0) {
            throw new IllegalArgumentException("a journal's limit must be above 0 bytes");
        }
        this.storage = storage;
        this.clock = clock;
        this.limitBytes = limitBytes;
        log = new RecordLog(storage, Math.min(MAX_SEGMENT_BYTES, limitBytes / MIN_SEGMENTS + 1));
        checkpoints = new Checkpoints(storage);
        durable = checkpoints.recover(log.hasSegments());
        log.check(durable.start(), durable.end());
        checkpoints.emptyTorn();
        log.trimTo(durable.start(), durable.end());
        acknowledged = durable.start();
        recovered = Optional.ofNullable(durable.agentState());
    }

    @Override
    public Optional<byte[]> recoveredCheckpoint() {
        return recovered.map(byte[]::clone);
    }

    @Override
    public synchronized void commit(List<RunRecord> records, byte[] checkpoint) {
        int mostBytes = Frames.MAX_BYTES / 2;
        if (checkpoint.length > mostBytes || records.stream().anyMatch(record -> record.payload().length > mostBytes)) {
            throw new IllegalArgumentException("a record or checkpoint holds at most " + mostBytes + " bytes");
        }
        Group group = groups.peekLast();
        if (group == null || group.isSealed) {
            group = new Group();
            group.sinceMicros = clock.monotonicMicros();
            groups.add(group);
        }
        group.records.addAll(records);
        group.bytes += records.stream().mapToLong(RecordBatch::bytesOf).sum();
        group.agentState = checkpoint.clone();
    }

    @Override
    public void awaitDurable() throws IOException {
        flush();
    }

    @Override
    public void keepAssignment(byte[] assignment) throws IOException {
        byte[] sealed = Envelope.seal(ASSIGNMENT_VERSION, assignment);
        synchronized (flushLock) {
            storage.write(ASSIGNMENT, 0, sealed);
            storage.truncate(ASSIGNMENT, sealed.length);
            storage.sync(ASSIGNMENT);
        }
    }

    @Override
    public byte[] keptAssignment() throws IOException {
        try {
            ByteBuffer body = Envelope.open(
                    ASSIGNMENT,
                    ASSIGNMENT_VERSION,
                    storage.read(ASSIGNMENT, 0, Math.toIntExact(storage.size(ASSIGNMENT))));
            byte[] assignment = new byte[body.remaining()];
            body.get(assignment);
            return assignment;
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public synchronized Optional<String> trouble() {
        isFull = backlogBytes() >= limitBytes * (isFull ? EMPTIED_SHARE : FULL_SHARE);
        Optional<String> failure = Optional.ofNullable(writeFailure).or(() -> Optional.ofNullable(readFailure));
        if (failure.isPresent()) {
            return failure;
        }
        if (queuedMicros() > STALL_MICROS) {
            return Optional.of(
                    "the disk under " + storage + " has not finished a write for " + STALL_MICROS / 1_000_000 + " s");
        }
        return isFull
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "the journal in %s is near its limit of %.1f MB; it empties when the orchestrator takes its"
                                + " records",
                        storage,
                        limitBytes / 1e6))
                : Optional.empty();
    }

    /** Makes every commit so far durable and frees what is acknowledged. After a failure, call it again. */
    public void flush() throws IOException {
        flush(false);
    }

    /** As {@link #flush}, and also saves how much is acknowledged, which spares the next start a resend. */
    public void flushForClose() throws IOException {
        flush(true);
    }

    public synchronized boolean needsFlush() {
        return !groups.isEmpty() || writeFailure != null || log.hasSegmentBefore(acknowledged);
    }

    /** Every commit is durable, and every record acknowledged. */
    public synchronized boolean isDrained() {
        return groups.isEmpty() && acknowledged == durable.end();
    }

    /** Records not yet acknowledged, in memory and on disk. */
    public synchronized long backlogBytes() {
        return durable.end() - acknowledged + queuedBytes();
    }

    @Override
    public synchronized long start() {
        return acknowledged;
    }

    @Override
    public synchronized long end() {
        return durable.end();
    }

    @Override
    public Page read(long position) throws IOException {
        try {
            Page page = log.read(position, end());
            readFailure = null;
            return page;
        } catch (IOException e) {
            readFailure = e instanceof DamagedJournalException
                    ? e.getMessage()
                    : "the journal in " + storage + " cannot be read (" + e + "); check the disk";
            throw new IOException(readFailure, e);
        }
    }

    @Override
    public synchronized void release(long position) {
        if (position > durable.end()) {
            throw new IllegalArgumentException("position " + position + " is not durable");
        }
        acknowledged = Math.max(acknowledged, position);
    }

    synchronized long queuedBytes() {
        return groups.stream().mapToLong(group -> group.bytes).sum();
    }

    /** How long the oldest commit that is not durable has waited. */
    synchronized long queuedMicros() {
        return groups.isEmpty() ? 0 : clock.monotonicMicros() - groups.getFirst().sinceMicros;
    }

    private void flush(boolean isClosing) throws IOException {
        synchronized (flushLock) {
            try {
                // Freeing comes first: on a full disk it is what lets the rest through.
                freeAcknowledged(isClosing);
                for (Group group : queuedGroups()) {
                    write(group);
                }
                writeFailure = null;
            } catch (IOException e) {
                writeFailure = "the journal in " + storage + " cannot be written (" + e.getMessage()
                        + "); free some space or check the disk";
                throw new IOException(writeFailure, e);
            }
        }
    }

    private void freeAcknowledged(boolean always) throws IOException {
        long start = start();
        if (log.hasSegmentBefore(start) || (always && start > durable.start())) {
            // The checkpoint lets go of a segment first, so that one that goes missing is known for damage.
            Checkpoint checkpoint = new Checkpoint(start, durable.end(), durable.agentState());
            checkpoints.write(checkpoint);
            synchronized (this) {
                durable = checkpoint;
            }
            log.deleteBefore(start);
        }
    }

    private synchronized List<Group> queuedGroups() {
        return List.copyOf(groups);
    }

    private void write(Group group) throws IOException {
        synchronized (this) {
            if (!group.isSealed) {
                group.isSealed = true;
                group.acknowledged = acknowledged;
            }
        }
        // Once a checkpoint may name these bytes, they are never written again.
        if (group.end < 0) {
            group.end = log.append(durable.end(), group.records, group.acknowledged);
        }
        Checkpoint checkpoint = new Checkpoint(start(), group.end, group.agentState);
        checkpoints.write(checkpoint);
        synchronized (this) {
            durable = checkpoint;
            groups.remove();
        }
    }
}
