package cellfarm.schema.report;

import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a run's stored samples a page at a time, holding no connection between pages. */
public final class Recordings {
    /**
     * A run's records up to a sequence, which never change, and what is needed to understand them.
     *
     * @param cellType and {@code regimeSource} and {@code calibration} exactly as stored
     */
    public record Recording(
            long run,
            String cell,
            JsonNode cellType,
            @Nullable String channel,
            String regime,
            JsonNode regimeSource,
            RunState state,
            String reason,
            @Nullable Instant startedAt,
            @Nullable Instant endedAt,
            JsonNode calibration,
            long throughSequence,
            long samples,
            List<Gap> gaps) {}

    /** Samples are missing between two test times. */
    public record Gap(double fromS, double toS, String cause, double uncertainAh) {}

    /** A chunk, and the step it belongs to. */
    public record StoredChunk(long sequence, int cycle, String stepType, Chunk chunk) {}

    private final Database database;

    public Recordings(Database database) {
        this.database = database;
    }

    /** What is stored of a run, up to {@code throughSequence} at most. */
    public Optional<Recording> find(long runId, long throughSequence) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                        SELECT json_build_object(
                            'run', r.id, 'cell', r.cell_id, 'cell_type', r.cell_type, 'channel', r.channel,
                            'regime', g.name, 'regime_source', g.source, 'state', r.state, 'reason', r.reason,
                            'started_at', r.started_at, 'ended_at', r.ended_at, 'calibration', r.calibration,
                            'through_sequence', least(r.stored_sequence, :through),
                            'samples', r.samples - (
                                SELECT coalesce(sum(samples), 0) FROM chunks WHERE run_id = r.id AND sequence > :through),
                            'gaps', ARRAY(
                                SELECT json_build_object(
                                    'from_s', CAST(event ->> 'from_micros' AS bigint) / 1e6, 'to_s', time_us / 1e6,
                                    'cause', event -> 'cause', 'uncertain_ah', event -> 'uncertain_ah')
                                FROM run_events WHERE run_id = r.id AND type = 'gap' AND sequence <= :through
                                ORDER BY sequence))
                        FROM runs r JOIN regimes g ON g.id = r.regime_id WHERE r.id = :run""")
                        .bind("run", runId)
                        .bind("through", throughSequence)
                        .map(JsonRows.as(Recording.class))
                        .findOne());
    }

    /** The recording's next chunks; empty at its end. */
    public List<StoredChunk> chunks(Recording recording, long afterSequence, int limit) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                        SELECT c.sequence, s.cycle, coalesce(s.step_type, ''), c.payload
                        FROM chunks c LEFT JOIN steps s USING (run_id, step_count)
                        WHERE c.run_id = :run AND c.sequence > :after AND c.sequence <= :through
                        ORDER BY c.sequence LIMIT :limit""")
                        .bind("run", recording.run())
                        .bind("after", afterSequence)
                        .bind("through", recording.throughSequence())
                        .bind("limit", limit)
                        .map((row, context) -> new StoredChunk(
                                row.getLong(1),
                                row.getInt(2),
                                row.getString(3),
                                Archives.decode(recording.run(), row.getBytes(4))))
                        .list());
    }
}
