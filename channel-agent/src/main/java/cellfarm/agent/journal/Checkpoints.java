package cellfarm.agent.journal;

import cellfarm.core.sample.Envelope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The journal's point of commit, kept in two files that are overwritten in place. One is synced before the other is
 * touched, so a crash leaves one whole. Both get every checkpoint, so that a damaged file cannot pass for a torn write
 * and take back records that were already sent.
 */
final class Checkpoints {
    private static final List<String> SLOTS = List.of("checkpoint-0", "checkpoint-1");
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 3 * Long.BYTES + 1;

    private final Storage storage;
    private long generation;
    private int syncedSlot = 1;

    /**
     * The log holds durable, unacknowledged records from start to end.
     *
     * @param agentState as of the end; null before the first commit
     */
    @SuppressWarnings("ArrayRecordComponent") // Opaque bytes.
    record Checkpoint(long start, long end, byte @Nullable [] agentState) {}

    Checkpoints(Storage storage) {
        this.storage = storage;
    }

    /** The newest whole checkpoint, now durable, or a blank one in a new journal. */
    Checkpoint recover(boolean hasSegments) throws IOException {
        List<String> names = storage.list();
        Checkpoint newest = null;
        for (int slot = 0; slot < SLOTS.size(); slot++) {
            ByteBuffer body = names.contains(SLOTS.get(slot)) ? readWhole(SLOTS.get(slot)) : null;
            if (body != null && body.getLong(0) > generation) {
                generation = body.getLong();
                syncedSlot = slot;
                newest = parse(body);
            }
        }
        if (newest != null) {
            // After a mere kill, what was just read may be in memory only.
            storage.sync(SLOTS.get(syncedSlot));
            return newest;
        }
        // Only the very first write can tear with no other file there.
        if (hasSegments || names.contains(SLOTS.get(1))) {
            throw new DamagedJournalException(storage, "neither checkpoint file can be read");
        }
        Checkpoint blank = new Checkpoint(0, 0, null);
        write(blank);
        return blank;
    }

    /** A later write that tears too could else make it whole again, naming records that recovery has dropped. */
    void emptyTorn() throws IOException {
        String other = SLOTS.get(1 - syncedSlot);
        if (storage.list().contains(other) && readWhole(other) == null) {
            storage.truncate(other, 0);
            storage.sync(other);
        }
    }

    void write(Checkpoint checkpoint) throws IOException {
        byte[] state = Objects.requireNonNullElse(checkpoint.agentState(), new byte[0]);
        ByteBuffer body = ByteBuffer.allocate(HEADER_BYTES + state.length)
                .putLong(++generation)
                .putLong(checkpoint.start())
                .putLong(checkpoint.end())
                .put((byte) (checkpoint.agentState() == null ? 0 : 1))
                .put(state);
        byte[] frame = Frames.around(Envelope.seal(VERSION, body.array()));
        int slot = 1 - syncedSlot;
        storage.write(SLOTS.get(slot), 0, frame);
        storage.sync(SLOTS.get(slot));
        syncedSlot = slot;
        storage.write(SLOTS.get(1 - slot), 0, frame);
    }

    private @Nullable ByteBuffer readWhole(String name) throws IOException {
        try {
            ByteBuffer body = Envelope.open("journal", VERSION, Frames.read(storage, name, 0, storage.size(name)));
            return body.remaining() < HEADER_BYTES ? null : body;
        } catch (Envelope.UnknownVersionException e) {
            throw new IOException(storage + ": " + e.getMessage(), e);
        } catch (IllegalArgumentException torn) {
            return null;
        }
    }

    private static Checkpoint parse(ByteBuffer body) {
        long start = body.getLong();
        long end = body.getLong();
        boolean hasState = body.get() != 0;
        byte[] state = new byte[body.remaining()];
        body.get(state);
        return new Checkpoint(start, end, hasState ? state : null);
    }
}
