package cellfarm.schema.storage;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** Which runs have their samples in files. All else of such a run stays in the database. */
public final class Archives {
    private static final int CHUNKS_A_BATCH = 256;

    /** Why a run's samples must stay, or null. */
    private static final String OBSTACLE = """
            CASE WHEN EXISTS (SELECT FROM archived_runs WHERE run_id = r.id) THEN 'it is archived already'
                WHEN r.ended_at IS NULL THEN 'it has not ended'
                WHEN r.samples = 0 THEN 'it has no samples'
                WHEN EXISTS (SELECT FROM jobs WHERE run_id = r.id AND state <> 'done')
                    OR EXISTS (SELECT FROM soc_filters WHERE run_id = r.id AND NOT finished AND sequence < r.stored_sequence)
                    THEN 'its analysis is not done; start a worker, or see ''cellfarm jobs''' END""";

    /** A run's file. The checksum is in hexadecimal. */
    public record Archived(long run, String folder, String fileName, long fileBytes, String sha256) {}

    /** A chunk and its place in its run. */
    public record NumberedChunk(long sequence, Chunk chunk) {}

    private final Database database;

    public Archives(Database database) {
        this.database = database;
    }

    /** A stored chunk, or a refusal that says how to bring it back. */
    public static Chunk decode(long runId, byte @Nullable [] payload) {
        return ChunkCodec.decode(require(runId, payload));
    }

    /** The same, undecoded. */
    public static byte[] require(long runId, byte @Nullable [] payload) {
        if (payload == null) {
            throw archived(runId);
        }
        return payload;
    }

    /** Refuses an archived run, and keeps any other from being archived until the transaction ends. */
    public static void requireSamples(Handle sql, long runId) {
        sql.execute("SELECT FROM runs WHERE id = ? FOR KEY SHARE", runId);
        if (find(sql, runId).isPresent()) {
            throw archived(runId);
        }
    }

    /** The runs that ended at least so long ago and can be archived. */
    public List<Long> olderThan(Duration age) {
        return database.jdbi()
                .withHandle(sql -> sql.select(
                                "SELECT id FROM runs r WHERE ended_at <= now() - make_interval(secs => ?) AND "
                                        + OBSTACLE + " IS NULL ORDER BY id",
                                age.toSeconds())
                        .mapTo(Long.class)
                        .list());
    }

    /** Throws {@link BadInputException} if the run cannot be archived now. */
    public void check(long runId) {
        database.jdbi().useHandle(sql -> check(sql, runId));
    }

    public Optional<Archived> find(long runId) {
        return database.jdbi().withHandle(sql -> find(sql, runId));
    }

    /** Drops the samples of a run's records up to a sequence. The caller has proved that the file holds them. */
    public void dropSamples(Archived file, long throughSequence) {
        database.jdbi().useTransaction(sql -> {
            sql.execute("SELECT FROM runs WHERE id = ? FOR UPDATE", file.run());
            check(sql, file.run());
            sql.execute(
                    "INSERT INTO archived_runs (run_id, folder, file_name, file_bytes, file_sha256) VALUES (?, ?, ?, ?, ?)",
                    file.run(),
                    Stored.text(file.folder()),
                    file.fileName(),
                    file.fileBytes(),
                    HexFormat.of().parseHex(file.sha256()));
            sql.execute(
                    "UPDATE chunks SET payload = NULL WHERE run_id = ? AND sequence <= ?", file.run(), throughSequence);
        });
    }

    /** Lets new samples take the room of dropped ones. */
    public void reclaim() {
        database.jdbi().useHandle(sql -> sql.execute("VACUUM chunks"));
    }

    /** Puts all of a run's samples back, or none. */
    public void putBack(long runId, Iterator<NumberedChunk> chunks) {
        database.jdbi().useTransaction(sql -> {
            sql.execute("DELETE FROM archived_runs WHERE run_id = ?", runId);
            while (chunks.hasNext()) {
                try (PreparedBatch batch = sql.prepareBatch(
                        "UPDATE chunks SET payload = ? WHERE run_id = ? AND sequence = ? AND samples = ? AND payload IS NULL")) {
                    while (chunks.hasNext() && batch.size() < CHUNKS_A_BATCH) {
                        NumberedChunk next = chunks.next();
                        batch.add(
                                ChunkCodec.encode(next.chunk()),
                                runId,
                                next.sequence(),
                                next.chunk().size());
                    }
                    batch.execute();
                }
            }
            if (sql.select("SELECT EXISTS (SELECT FROM chunks WHERE run_id = ? AND payload IS NULL)", runId)
                    .mapTo(Boolean.class)
                    .one()) {
                throw new ExplainedException("the file lacks samples of run " + runId + ", which stays archived");
            }
        });
    }

    static Optional<Archived> find(Handle sql, long runId) {
        return sql.select(
                        "SELECT folder, file_name, file_bytes, encode(file_sha256, 'hex') FROM archived_runs WHERE run_id = ?",
                        runId)
                .map((row, context) ->
                        new Archived(runId, row.getString(1), row.getString(2), row.getLong(3), row.getString(4)))
                .findOne();
    }

    private static void check(Handle sql, long runId) {
        String obstacle = sql.select("SELECT coalesce(" + OBSTACLE + ", '') FROM runs r WHERE id = ?", runId)
                .mapTo(String.class)
                .findOne()
                .orElse("there is no such run");
        if (!obstacle.isEmpty()) {
            throw new BadInputException("cannot archive run " + runId + ": " + obstacle);
        }
    }

    private static BadInputException archived(long runId) {
        return new BadInputException("the samples of run " + runId
                + " are archived; bring them back with 'cellfarm unarchive " + runId + "'");
    }
}
