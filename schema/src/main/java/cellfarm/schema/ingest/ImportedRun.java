package cellfarm.schema.ingest;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.ChunkSummary;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Stored;
import cellfarm.schema.queue.RunQueue;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Writes another cycler's test as a run, inside the caller's transaction, through the same rows as a channel's records. */
public final class ImportedRun {
    /** A file that the cell already has. */
    @SuppressWarnings("ArrayRecordComponent") // Digests, compared by content where they are used.
    public record Earlier(long runId, long samples, byte[] fileSha256, byte[] pointsSha256) {}

    private final Handle sql;
    private final RecordRows rows;
    private final RunProgress progress;
    private Executor writer = Runnable::run;
    private long sequence;

    /** Waits for the next record, which is usually its end. */
    private Entry.@Nullable Event stepStart;

    /** Imports of one cell take turns, so that two of the same file see each other. */
    public static List<Earlier> earlier(Handle sql, String cellId) {
        sql.execute("SELECT pg_advisory_xact_lock(hashtext('cellfarm import ' || ?))", cellId);
        return sql.select(
                        "SELECT i.*, r.samples FROM imports i JOIN runs r ON r.id = i.run_id WHERE r.cell_id = ? ORDER BY r.id",
                        cellId)
                .map((row, context) -> new Earlier(
                        row.getLong("run_id"),
                        row.getLong("samples"),
                        row.getBytes("file_sha256"),
                        row.getBytes("points_sha256")))
                .list();
    }

    /** When the cell's latest run ended. */
    public static Optional<Instant> lastEnd(Handle sql, String cellId) {
        return sql.select("SELECT max(ended_at) FROM runs WHERE cell_id = ? AND started_at IS NOT NULL", cellId)
                .mapTo(Instant.class)
                .findOne();
    }

    public static void delete(Handle sql, long runId) {
        sql.execute("DELETE FROM runs WHERE id = ? AND id IN (SELECT run_id FROM imports)", runId);
    }

    public ImportedRun(Handle sql, String cellId, CellType type, String fileName) {
        this.sql = sql;
        rows = new RecordRows(sql);
        long runId = sql.select(
                        "INSERT INTO runs (cell_id, regime_id, cell_type, demands, state) VALUES (?, ?, CAST(? AS jsonb), '{}', 'finished') RETURNING id",
                        cellId,
                        RunQueue.regimeId(sql, "import of " + fileName, RegimeSource.of(fileName, "")),
                        Stored.json(type))
                .mapTo(Long.class)
                .one();
        progress = new RunProgress(runId, "", RunState.FINISHED, "", 0, Totals.ZERO);
    }

    public long id() {
        return progress.runId;
    }

    /** A place for an event that can only be told later. */
    public long reserve() {
        return ++sequence;
    }

    public void add(long reserved, RunEvent event) {
        RunRecord record = new RunRecord(id(), reserved, RunRecord.Kind.EVENT, new byte[0]);
        writer.execute(() -> addRow(new Entry.Event(record, event, Json.MAPPER.valueToTree(event))));
    }

    public void add(Chunk chunk) {
        long reserved = reserve();
        writer.execute(() -> addRow(new Entry.Samples(
                new RunRecord(id(), reserved, RunRecord.Kind.CHUNK, ChunkCodec.encode(chunk)),
                ChunkSummary.of(chunk),
                chunk.atLast())));
    }

    /** What the reading adds is encoded and written on another thread. Meanwhile it may only add, and not use the transaction. */
    public <T> T writeWhile(Supplier<T> reading) {
        try (WriteBehind behind = new WriteBehind()) {
            writer = behind;
            T result = reading.get();
            behind.finish();
            return result;
        } finally {
            writer = Runnable::run;
        }
    }

    /** After the event that ends the run. */
    public void finish() {
        rows.add(progress);
        rows.write();
    }

    /** The cell's other runs that share more than a minute with this one. */
    public List<Long> overlapping() {
        return sql.select("""
                SELECT o.id FROM runs r JOIN runs o ON o.cell_id = r.cell_id AND o.id <> r.id
                WHERE r.id = ? AND o.started_at IS NOT NULL
                    AND least(o.ended_at, r.ended_at) - greatest(o.started_at, r.started_at) > interval '1 minute'
                ORDER BY o.id""", id()).mapTo(Long.class).list();
    }

    public void describe(
            String fileName, String format, byte[] fileSha256, byte[] pointsSha256, List<String> warnings) {
        sql.createUpdate("INSERT INTO imports VALUES (?, ?, ?, ?, ?, ?)")
                .bind(0, id())
                .bind(1, Stored.text(fileName))
                .bind(2, format)
                .bind(3, fileSha256)
                .bind(4, pointsSha256)
                .bindArray(5, String.class, warnings.stream().map(Stored::text).toList())
                .execute();
    }

    private void addRow(Entry entry) {
        progress.add(entry);
        Entry.Event start = stepStart;
        stepStart = null;
        if (start != null && entry instanceof Entry.Event end && end.event() instanceof RunEvent.StepEnded) {
            rows.addStep(start, end);
            return;
        }
        if (start != null) {
            rows.add(start);
        }
        if (entry instanceof Entry.Event event && event.event() instanceof RunEvent.StepStarted) {
            stepStart = event;
        } else {
            rows.add(entry);
        }
    }
}
