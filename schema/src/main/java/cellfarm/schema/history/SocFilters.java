package cellfarm.schema.history;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.schema.Database;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the SoC filter stands in each run. Workers take turns at a run by locking its row. */
public final class SocFilters {
    private static final Logger LOG = LoggerFactory.getLogger(SocFilters.class);
    private static final int CHUNKS_A_TURN = 64;
    private static final long LIST_LIFE_NANOS = 5_000_000_000L;
    private static final int MOST_LISTED = 200;
    private static final int MOST_ENDED_LISTED = 16;
    private static final String DUE = """
             FROM soc_filters f JOIN runs r ON r.id = f.run_id WHERE NOT f.finished AND f.sequence < r.stored_sequence
                AND (f.state IS NULL OR r.ended_at IS NOT NULL OR f.updated_at < now() - interval '10 seconds'
                    OR f.sequence + ? <= r.stored_sequence)
            """;

    /** A run with records that the filter has not seen. The model and the state are null before its first turn. */
    public record Due(
            long runId,
            CellType cellType,
            @Nullable Double measuredCapacityAh,
            @Nullable String model,
            @Nullable String state,
            List<Chunk> chunks) {}

    /** The SoC runs from 0 to 1, and holds at the run's net charge. */
    public record Estimate(
            double capacityAh,
            double netAh,
            double soc,
            double sigma,
            double resistanceFactor,
            double resistanceSigma) {}

    /** A point of the stored track. */
    public record Mark(long timeMicros, double socPct, double sigmaPct) {}

    /** The outcome of a turn. */
    public record Advance(String model, String state, Estimate estimate, List<Mark> track) {}

    private final Jdbi jdbi;

    /** Finding them takes a look at every run under way, which is too much for each turn. */
    private final Queue<Long> dueRunIds = new ConcurrentLinkedQueue<>();

    private volatile long listedNanos = System.nanoTime();

    public SocFilters(Database database) {
        jdbi = database.jdbi();
    }

    /**
     * Gives a turn to the run that has waited longest; false if none is due. A turn costs more than a chunk does, so a
     * run under way gathers its chunks for ten seconds. A filter that gives nothing is given up.
     */
    public boolean turn(Function<Due, Optional<Advance>> filter) {
        if (System.nanoTime() - listedNanos > LIST_LIFE_NANOS) {
            dueRunIds.clear();
        }
        return turnAtListed(filter) || (listDue() && turnAtListed(filter));
    }

    /** Runs that have ended get a few turns after those under way, whose SoC someone may be looking at. */
    private boolean listDue() {
        listedNanos = System.nanoTime();
        return jdbi.withHandle(sql -> {
            for (boolean hasEnded : new boolean[] {false, true}) {
                dueRunIds.addAll(sql.select(
                                "SELECT f.run_id" + DUE
                                        + "AND (r.ended_at IS NOT NULL) = ? ORDER BY f.updated_at LIMIT ?",
                                CHUNKS_A_TURN,
                                hasEnded,
                                hasEnded ? MOST_ENDED_LISTED : MOST_LISTED)
                        .mapTo(Long.class)
                        .list());
            }
            return !dueRunIds.isEmpty();
        });
    }

    private boolean turnAtListed(Function<Due, Optional<Advance>> filter) {
        for (Long runId = dueRunIds.poll(); runId != null; runId = dueRunIds.poll()) {
            if (turnAt(runId, filter)) {
                return true;
            }
        }
        return false;
    }

    /** False if another worker has the run, or has had it since it was listed. */
    private boolean turnAt(long runId, Function<Due, Optional<Advance>> filter) {
        return jdbi.inTransaction(sql -> sql.select(
                        """
                SELECT f.run_id, f.sequence, f.model, f.state, r.cell_type::text, r.measured_capacity_ah, r.stored_sequence,
                    r.ended_at IS NOT NULL AS ended""" + DUE + "AND f.run_id = ? FOR UPDATE OF f SKIP LOCKED", CHUNKS_A_TURN, runId)
                .mapToMap()
                .findOne()
                .map(row -> {
                    try {
                        advance(sql, Json.MAPPER.valueToTree(row), filter);
                    } catch (IllegalArgumentException unreadable) {
                        // Otherwise this run would come first for ever, and no other would be tracked.
                        LOG.warn(
                                "The SoC of run {} is no longer tracked: {}",
                                row.get("run_id"),
                                unreadable.getMessage());
                        sql.execute("UPDATE soc_filters SET finished = true WHERE run_id = ?", row.get("run_id"));
                    }
                    return true;
                })
                .orElse(false));
    }

    /** By run, for those under way. */
    public Map<Long, Estimate> current() {
        return jdbi.withHandle(sql -> sql.select(
                        "SELECT run_id, capacity_ah, net_ah, soc, sigma, resistance_factor, resistance_sigma FROM soc_filters WHERE NOT finished AND soc IS NOT NULL")
                .map((row, context) -> Map.entry(
                        row.getLong(1),
                        new Estimate(
                                row.getDouble(2),
                                row.getDouble(3),
                                row.getDouble(4),
                                row.getDouble(5),
                                row.getDouble(6),
                                row.getDouble(7))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static void advance(Handle sql, JsonNode row, Function<Due, Optional<Advance>> filter) {
        long runId = row.path("run_id").asLong();
        long stored = row.path("stored_sequence").asLong();
        List<Map.Entry<Long, Chunk>> chunks = sql.select(
                        "SELECT sequence, payload FROM chunks WHERE run_id = ? AND sequence > ? AND sequence <= ? ORDER BY sequence LIMIT ?",
                        runId,
                        row.path("sequence").asLong(),
                        stored,
                        CHUNKS_A_TURN)
                .map((chunk, context) -> Map.entry(chunk.getLong(1), ChunkCodec.decode(chunk.getBytes(2))))
                .list();
        long through = chunks.size() < CHUNKS_A_TURN
                ? stored
                : chunks.get(CHUNKS_A_TURN - 1).getKey();
        Optional<Advance> advance = chunks.isEmpty()
                ? Optional.empty()
                : filter.apply(new Due(
                        runId,
                        Json.read(row.path("cell_type").asText(), CellType.class),
                        row.hasNonNull("measured_capacity_ah")
                                ? Double.valueOf(
                                        row.path("measured_capacity_ah").asDouble())
                                : null,
                        row.path("model").textValue(),
                        row.path("state").textValue(),
                        chunks.stream().map(Map.Entry::getValue).toList()));
        boolean finished =
                (through == stored && row.path("ended").asBoolean()) || (advance.isEmpty() && !chunks.isEmpty());
        sql.execute(
                "UPDATE soc_filters SET sequence = ?, finished = ?, updated_at = clock_timestamp() WHERE run_id = ?",
                through,
                finished,
                runId);
        advance.ifPresent(done -> {
            sql.createUpdate("""
                    UPDATE soc_filters SET model = coalesce(model, :model), state = :state, capacity_ah = :capacityAh, net_ah = :netAh, soc = :soc,
                        sigma = :sigma, resistance_factor = :resistanceFactor, resistance_sigma = :resistanceSigma WHERE run_id = :run""")
                    .bindMethods(done.estimate())
                    .bind("model", done.model())
                    .bind("state", done.state())
                    .bind("run", runId)
                    .execute();
            try (PreparedBatch batch =
                    sql.prepareBatch("INSERT INTO soc_track VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING")) {
                done.track().forEach(mark -> batch.add(runId, mark.timeMicros(), mark.socPct(), mark.sigmaPct()));
                batch.execute();
            }
        });
    }
}
