package cellfarm.schema.spectra;

import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Each channel's correction for its leads. Samples are never altered, so a correction can always be undone. */
public final class LeadCorrections {
    static final String AGAIN =
            "UPDATE jobs SET state = 'waiting', attempts = 0, failure = NULL, available_at = now() ";

    private final Database database;

    /** A stored correction, and how many spectra will be computed again for it. */
    public record Change(Shunt correction, int recomputing) {}

    public LeadCorrections(Database database) {
        this.database = database;
    }

    /** The correction for a run's spectra. */
    public static Optional<Shunt> inForce(Handle handle, long runId) {
        return handle.select("""
                        SELECT to_json(c) FROM lead_corrections c JOIN runs r ON r.channel = c.channel
                        WHERE r.id = ? AND c.from_run_id <= r.id ORDER BY c.id DESC LIMIT 1""", runId)
                .mapTo(String.class)
                .findOne()
                .map(json -> Json.read(json, Shunt.class))
                .filter(shunt -> !shunt.points().isEmpty());
    }

    /** The newest of each channel. */
    public List<Shunt> latest() {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "SELECT DISTINCT ON (channel) to_json(c) FROM lead_corrections c ORDER BY channel, id DESC")
                        .map((row, context) -> Json.read(row.getString(1), Shunt.class))
                        .list());
    }

    /** Applies from a run on; by default from the first that has not yet been given to this channel. */
    public Change set(String channel, @Nullable Long fromRunId, double shuntOhm, List<Shunt.Point> points) {
        return database.jdbi().inTransaction(handle -> {
            long firstId = fromRunId != null
                    ? fromRunId
                    : handle.select("SELECT coalesce(max(id), 0) + 1 FROM runs WHERE channel = ?", channel)
                            .mapTo(Long.class)
                            .one();
            String stored = handle.select("""
                            INSERT INTO lead_corrections (channel, from_run_id, shunt_ohm, points)
                            VALUES (?, ?, ?, CAST(? AS jsonb)) RETURNING to_json(lead_corrections)""", channel, firstId, shuntOhm, Json.toText(points))
                    .mapTo(String.class)
                    .one();
            int recomputing = handle.execute(AGAIN + """
                    WHERE kind = 'step' AND (run_id, step_count) IN (
                        SELECT s.run_id, s.step_count FROM steps s JOIN runs r ON r.id = s.run_id
                        WHERE r.channel = ? AND r.id >= ? AND s.step_type = 'impedance')""", channel, firstId);
            return new Change(Json.read(stored, Shunt.class), recomputing);
        });
    }
}
