package cellfarm.schema.report;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import cellfarm.schema.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/**
 * Reduces a window of a run to a {@link Trace}. A chunk shorter than a bucket counts by its summary, in the bucket of
 * its middle. Only longer ones and those cut by the window's edges are decoded, so however wide the window, about as
 * many chunks are decoded as there are buckets, at most. An archived chunk has only its summary.
 */
public final class TraceWindow {
    private static final String CHUNKS_IN_WINDOW = """
            FROM chunks WHERE run_id = :run AND last_time_us >= :from AND first_time_us <= :to
            AND last_time_us <= coalesce(
                (SELECT min(last_time_us) FROM chunks WHERE run_id = :run AND last_time_us > :to), :to)
            """;
    private static final String IS_SUMMARISED =
            "(payload IS NULL OR (first_time_us >= :from AND last_time_us <= :to AND last_time_us - first_time_us < :width))";
    private static final String SUMMARIES = """
            SELECT (greatest(:from, least(:to, (first_time_us + last_time_us) / 2)) - :from) / :width, sum(samples),
                sum(greatest(:from * 2, least(:to * 2, first_time_us + last_time_us)) / 2e6 * samples),
                min(min_voltage_v), max(max_voltage_v), sum(mean_voltage_v * samples),
                min(min_current_a), max(max_current_a), sum(mean_current_a * samples),
                min(min_temperature_c), max(max_temperature_c), sum(mean_temperature_c * samples)
            """ + CHUNKS_IN_WINDOW + "AND " + IS_SUMMARISED + " GROUP BY 1";
    private static final String PAYLOADS = "SELECT payload " + CHUNKS_IN_WINDOW + "AND NOT " + IS_SUMMARISED;
    private static final int CHUNKS_A_FETCH = 64;

    private final long runId;
    private final long fromMicros;
    private final long toMicros;
    private final long widthMicros;
    private final int size;
    private final Buckets timeS;
    private final Buckets voltageV;
    private final Buckets currentA;
    private final Buckets temperatureC;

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
        bound(handle.createQuery(SUMMARIES)).scanResultSet((rows, context) -> addSummaries(rows.get()));
        bound(handle.createQuery(PAYLOADS))
                .setFetchSize(CHUNKS_A_FETCH)
                .mapTo(byte[].class)
                .forEach(payload -> addSamples(ChunkCodec.decode(payload)));
    }

    private Query bound(Query query) {
        return query.bind("run", runId)
                .bind("from", fromMicros)
                .bind("to", toMicros)
                .bind("width", widthMicros);
    }

    private TraceWindow addSummaries(ResultSet rows) throws SQLException {
        while (rows.next()) {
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
        return this;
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
