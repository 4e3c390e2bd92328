package cellfarm.schema.report;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import cellfarm.schema.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/**
 * Reduces a window of a run to a {@link Trace}, from the largest groups of chunks down to single samples. Whatever is
 * shorter than a bucket counts by its summary, in the bucket of its middle, and only the rest is looked into. So the
 * work follows the number of buckets, however long the run. An archived chunk has only its summary.
 */
public final class TraceWindow {
    private static final List<Integer> GROUP_SIZES = List.of(65_536, 4096, 256, 16);
    private static final String SEQUENCES = """
            SELECT (SELECT min(sequence) FROM chunks WHERE run_id = :run AND last_time_us = first.time_us),
                (SELECT max(sequence) FROM chunks WHERE run_id = :run AND last_time_us = last.time_us)
            FROM (SELECT min(last_time_us) AS time_us FROM chunks WHERE run_id = :run AND last_time_us >= :from) first,
                (SELECT coalesce((SELECT min(last_time_us) FROM chunks WHERE run_id = :run AND last_time_us > :to),
                    (SELECT max(last_time_us) FROM chunks WHERE run_id = :run)) AS time_us) last""";
    /** The offset keeps the planner to one look into the index for each range. */
    private static final String IN_RANGES = " FROM unnest(:lows, :highs) r (low, high), LATERAL (%s OFFSET 0) part";

    private static final String SUMMARIES = """
            SELECT (greatest(:from, least(:to, (first_time_us + last_time_us) / 2)) - :from) / :width, CAST(sum(samples) AS bigint),
                sum(greatest(:from, least(:to, mean_time_us)) * samples) / 1e6,
                min(min_voltage_v), max(max_voltage_v), sum(mean_voltage_v * samples),
                min(min_current_a), max(max_current_a), sum(mean_current_a * samples),
                min(min_temperature_c), max(max_temperature_c), sum(mean_temperature_c * samples),
                min(last_sequence), max(last_sequence)""" + IN_RANGES + " GROUP BY 1 ORDER BY 1";
    private static final String IS_INSIDE =
            "first_time_us >= :from AND last_time_us <= :to AND last_time_us - first_time_us < :width";
    private static final String GROUPS =
            "SELECT * FROM chunk_groups WHERE run_id = :run AND records = :records AND last_sequence BETWEEN low AND high AND "
                    + IS_INSIDE;
    private static final String CHUNKS = """
            SELECT *, sequence AS last_sequence, CAST(first_time_us + last_time_us AS float8) / 2 AS mean_time_us
            FROM chunks WHERE run_id = :run AND sequence BETWEEN low AND high AND first_time_us <= :to AND\s""";
    /** A full chunk may span four buckets, which holds the decoding to a quarter of a chunk for each bucket. */
    private static final String IS_SUMMARISED =
            "(payload IS NULL OR (" + IS_INSIDE + " * CASE WHEN samples >= 1000 THEN 4 ELSE 1 END))";

    private static final int CHUNKS_A_FETCH = 64;

    /** Of sequences, both ends included. */
    private record Range(long low, long high) {}

    private final long runId;
    private final long fromMicros;
    private final long toMicros;
    private final long widthMicros;
    private final int size;
    private final Buckets timeS;
    private final Buckets voltageV;
    private final Buckets currentA;
    private final Buckets temperatureC;
    private List<Range> unread = List.of();

    private TraceWindow(long runId, long fromMicros, long toMicros, int buckets) {
        this.runId = runId;
        this.fromMicros = fromMicros;
        this.toMicros = toMicros;
        widthMicros = (toMicros - fromMicros) / buckets + 1;
        size = buckets;
        timeS = new Buckets(buckets);
        voltageV = new Buckets(buckets);
        currentA = new Buckets(buckets);
        temperatureC = new Buckets(buckets);
    }

    /** Both ends are inside the window. */
    public static Trace read(Database database, long runId, long fromMicros, long toMicros, int buckets) {
        TraceWindow window = new TraceWindow(runId, fromMicros, toMicros, buckets);
        database.jdbi().useTransaction(TransactionIsolationLevel.REPEATABLE_READ, window::fill);
        return window.trace();
    }

    private void fill(Handle handle) {
        handle.execute("SET LOCAL jit = off; SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off");
        unread = bound(handle, SEQUENCES)
                .map((row, context) ->
                        row.getLong(1) == 0 ? List.<Range>of() : List.of(new Range(row.getLong(1), row.getLong(2))))
                .one();
        for (int records : GROUP_SIZES) {
            if (unread.stream().anyMatch(range -> range.high() - range.low() + 1 >= records)) {
                unread = without(bound(handle, SUMMARIES.formatted(GROUPS))
                        .bind("records", records)
                        .scanResultSet((rows, context) -> addSummaries(rows.get(), records)));
            }
        }
        bound(handle, SUMMARIES.formatted(CHUNKS + IS_SUMMARISED))
                .scanResultSet((rows, context) -> addSummaries(rows.get(), 1));
        bound(handle, "SELECT payload" + IN_RANGES.formatted(CHUNKS + "NOT " + IS_SUMMARISED))
                .setFetchSize(CHUNKS_A_FETCH)
                .mapTo(byte[].class)
                .forEach(payload -> addSamples(ChunkCodec.decode(payload)));
    }

    /** Both lists rise. */
    private List<Range> without(List<Range> read) {
        List<Range> left = new ArrayList<>();
        int next = 0;
        long low = 0;
        for (Range range : unread) {
            low = Math.max(low, range.low());
            for (; next < read.size() && read.get(next).low() <= range.high(); next++) {
                left.add(new Range(low, read.get(next).low() - 1));
                low = read.get(next).high() + 1;
            }
            left.add(new Range(low, range.high()));
        }
        left.removeIf(range -> range.low() > range.high());
        return left;
    }

    private Query bound(Handle handle, String sql) {
        return handle.createQuery(sql)
                .bind("run", runId)
                .bind("from", fromMicros)
                .bind("to", toMicros)
                .bind("width", widthMicros)
                .bindArray("lows", Long.class, unread.stream().map(Range::low).toList())
                .bindArray("highs", Long.class, unread.stream().map(Range::high).toList());
    }

    /** Returns the sequences that they cover. */
    private List<Range> addSummaries(ResultSet rows, int records) throws SQLException {
        List<Range> read = new ArrayList<>();
        while (rows.next()) {
            read.add(new Range(rows.getLong(13) - records + 1, rows.getLong(14)));
            int bucket = rows.getInt(1);
            long samples = rows.getLong(2);
            timeS.add(bucket, 0, 0, rows.getDouble(3), samples);
            int column = 4;
            for (Buckets quantity : List.of(voltageV, currentA, temperatureC)) {
                if (rows.getObject(column) != null) {
                    quantity.add(
                            bucket,
                            rows.getDouble(column),
                            rows.getDouble(column + 1),
                            rows.getDouble(column + 2),
                            samples);
                }
                column += 3;
            }
        }
        return read;
    }

    private void addSamples(Chunk chunk) {
        for (int row = 0; row < chunk.size(); row++) {
            long timeMicros = chunk.timesMicros()[row];
            if (timeMicros >= fromMicros && timeMicros <= toMicros) {
                int bucket = (int) ((timeMicros - fromMicros) / widthMicros);
                timeS.add(bucket, chunk.timeS(row));
                voltageV.add(bucket, chunk.voltageV(row));
                currentA.add(bucket, chunk.currentA(row));
                temperatureC.add(bucket, hottestC(chunk, row));
            }
        }
    }

    private static double hottestC(Chunk chunk, int row) {
        double hottestC = Double.NaN;
        for (int sensor = 0; sensor < Sample.CELL_SENSORS; sensor++) {
            double sensorC = chunk.temperatureC(sensor, row);
            if (Double.isNaN(hottestC) || sensorC > hottestC) {
                hottestC = sensorC;
            }
        }
        return hottestC;
    }

    private Trace trace() {
        List<Integer> filled = IntStream.range(0, size)
                .filter(bucket -> timeS.count(bucket) > 0)
                .boxed()
                .toList();
        return new Trace(
                fromMicros / 1e6,
                toMicros / 1e6,
                filled.stream().map(timeS::mean).toList(),
                filled.stream().map(timeS::count).toList(),
                voltageV.band(filled),
                currentA.band(filled),
                temperatureC.band(filled));
    }
}
