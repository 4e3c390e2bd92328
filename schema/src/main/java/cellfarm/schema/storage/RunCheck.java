package cellfarm.schema.storage;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.schema.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.StatementException;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.jspecify.annotations.Nullable;

/** Reads every chunk of one run from one snapshot, so that a run under way can be checked too. */
public final class RunCheck {
    private static final int CHUNKS_A_FETCH = 256;
    private static final int MOST_PROBLEMS = 20;

    /**
     * What was found. Chunks and samples include archived ones, whose file is for the caller to check.
     *
     * @param lostRecords those that a restore has cost, which are no damage
     */
    public record Finding(
            long chunks,
            long samples,
            long archivedSamples,
            long lostRecords,
            Optional<Archives.Archived> file,
            List<String> problems) {}

    private final long runId;
    private final List<String> problems = new ArrayList<>();
    private Optional<Archives.Archived> file = Optional.empty();
    private long chunks;
    private long samples;
    private long archivedSamples;
    private long lostRecords;

    private RunCheck(long runId) {
        this.runId = runId;
    }

    public static List<Long> allRuns(Database database) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT id FROM runs ORDER BY id")
                        .mapTo(Long.class)
                        .list());
    }

    public static Finding of(Database database, long runId) {
        RunCheck check = new RunCheck(runId);
        try {
            database.jdbi().useTransaction(TransactionIsolationLevel.REPEATABLE_READ, check::read);
        } catch (StatementException e) {
            // Class XX is PostgreSQL's for damaged data, such as a page that fails its own checksum.
            if (!(e.getCause() instanceof SQLException cause)
                    || !String.valueOf(cause.getSQLState()).startsWith("XX")) {
                throw e;
            }
            check.problems.add("PostgreSQL cannot read it: " + cause.getMessage());
        }
        return new Finding(
                check.chunks, check.samples, check.archivedSamples, check.lostRecords, check.file, check.problems);
    }

    private void read(Handle sql) {
        file = Archives.find(sql, runId);
        sql.select(
                        "SELECT sequence, samples, first_time_us, last_time_us, step_count, payload FROM chunks WHERE run_id = ? ORDER BY sequence",
                        runId)
                .setFetchSize(CHUNKS_A_FETCH)
                .map((row, context) -> Optional.ofNullable(flawOf(row)))
                .forEach(flaw -> flaw.ifPresent(this::add));
        sql.select("""
                        SELECT reached + 1, first - 1 FROM (
                            SELECT first, coalesce(max(last) OVER (ORDER BY first ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS reached
                            FROM (SELECT sequence, sequence FROM chunks WHERE run_id = :run
                                UNION ALL SELECT sequence, sequence FROM run_events WHERE run_id = :run
                                UNION ALL SELECT first_sequence, last_sequence FROM lost_records WHERE run_id = :run
                                UNION ALL SELECT stored_sequence + 1, NULL FROM runs WHERE id = :run) spans (first, last)) ordered
                        WHERE first > reached + 1 ORDER BY first""")
                .bind("run", runId)
                .map((row, context) -> row.getLong(1) == row.getLong(2)
                        ? "record " + row.getLong(1) + " is missing"
                        : "records " + row.getLong(1) + " to " + row.getLong(2) + " are missing")
                .forEach(this::add);
        lostRecords = sql.select(
                        "SELECT coalesce(sum(last_sequence - first_sequence + 1), 0) FROM lost_records WHERE run_id = ?",
                        runId)
                .mapTo(Long.class)
                .one();
        sql.select("SELECT samples FROM runs WHERE id = ? AND samples <> ?", runId, samples)
                .mapTo(Long.class)
                .forEach(stated -> add("it should hold " + stated + " samples, and its chunks hold " + samples));
    }

    private @Nullable String flawOf(ResultSet row) throws SQLException {
        String record = "record " + row.getLong("sequence");
        chunks++;
        samples += row.getInt("samples");
        byte[] payload = row.getBytes("payload");
        if (payload == null) {
            archivedSamples += row.getInt("samples");
            return file.isPresent() ? null : record + " has no samples, and the run has no archive";
        }
        try {
            Chunk chunk = ChunkCodec.decode(payload);
            boolean fitsRow = chunk.size() == row.getInt("samples")
                    && chunk.stepCount() == row.getInt("step_count")
                    && chunk.timesMicros()[0] == row.getLong("first_time_us")
                    && chunk.timesMicros()[chunk.size() - 1] == row.getLong("last_time_us");
            return fitsRow ? null : record + " holds other samples than its summary says";
        } catch (IllegalArgumentException e) {
            return record + ": " + e.getMessage();
        }
    }

    private void add(String problem) {
        if (problems.size() <= MOST_PROBLEMS) {
            problems.add(problems.size() < MOST_PROBLEMS ? problem : "there is more; only the first are listed");
        }
    }
}
