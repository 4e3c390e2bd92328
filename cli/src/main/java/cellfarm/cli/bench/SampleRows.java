package cellfarm.cli.bench;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.schema.Database;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import org.jdbi.v3.core.Handle;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** The baseline: a row for each sample in an indexed table, written by binary COPY. */
final class SampleRows {
    private static final byte[] HEADER = {'P', 'G', 'C', 'O', 'P', 'Y', '\n', -1, '\r', '\n', 0, 0, 0, 0, 0, 0, 0, 0, 0
    };
    private static final short COLUMNS = 4 + Sample.SENSORS;
    private static final int ROW_BYTES = Short.BYTES
            + COLUMNS * Integer.BYTES
            + Integer.BYTES
            + Long.BYTES
            + 2 * Integer.BYTES
            + Sample.SENSORS * Short.BYTES;

    private final Database database;
    private final PreparedRuns source;
    private long chunks;

    SampleRows(Database database, PreparedRuns source) {
        this.database = database;
        this.source = source;
        database.jdbi().useHandle(sql -> sql.execute("""
CREATE TABLE sample_rows (run_id integer, time_us bigint, voltage integer, current integer,
    t1 smallint, t2 smallint, t3 smallint, t4 smallint, t5 smallint, PRIMARY KEY (run_id, time_us))"""));
    }

    /** Commits so many more seconds of samples, which so many runs take in turn. */
    void append(int seconds, int runs) throws IOException {
        try (Handle sql = database.jdbi().open()) {
            CopyIn copy = sql.getConnection()
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY sample_rows FROM STDIN (FORMAT binary)");
            copy.writeToCopy(HEADER, 0, HEADER.length);
            ByteBuffer rows = ByteBuffer.allocate(Signal.CHUNK_SAMPLES * ROW_BYTES);
            for (int count = 0; count < seconds; count++, chunks++) {
                Chunk chunk = source.chunk(chunks / runs);
                rows.clear();
                for (int row = 0; row < chunk.size(); row++) {
                    rows.putShort(COLUMNS)
                            .putInt(4)
                            .putInt((int) (chunks % runs))
                            .putInt(8)
                            .putLong(chunk.timesMicros()[row])
                            .putInt(4)
                            .putInt(chunk.voltageCounts()[row])
                            .putInt(4)
                            .putInt(chunk.currentCounts()[row]);
                    for (int[] counts : chunk.temperatureCounts()) {
                        rows.putInt(2).putShort((short) counts[row]);
                    }
                }
                copy.writeToCopy(rows.array(), 0, rows.position());
            }
            copy.writeToCopy(new byte[] {-1, -1}, 0, 2);
            copy.endCopy();
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    long samples() {
        return chunks * Signal.CHUNK_SAMPLES;
    }

    /** What a plot of the first run's window needs, and how many samples that took in. */
    long aggregate(long fromMicros, long toMicros, int buckets) {
        return database.jdbi()
                .withHandle(sql -> sql
                        .select("""
SELECT count(*), avg(time_us), min(voltage), max(voltage), avg(voltage), min(current), max(current), avg(current),
    min(greatest(t1, t2, t3, t4)), max(greatest(t1, t2, t3, t4)), avg(greatest(t1, t2, t3, t4))
FROM sample_rows WHERE run_id = 0 AND time_us BETWEEN ? AND ? GROUP BY time_us / ?""", fromMicros, toMicros, (toMicros - fromMicros) / buckets + 1)
                        .mapTo(Long.class)
                        .list()
                        .stream()
                        .mapToLong(Long::longValue)
                        .sum());
    }

    /** Also writes out what it left in PostgreSQL's buffers, so that the next measurement does not pay for it. */
    void drop() {
        database.jdbi()
                .useHandle(sql ->
                        sql.createScript("DROP TABLE sample_rows; CHECKPOINT").executeAsSeparateStatements());
    }
}
