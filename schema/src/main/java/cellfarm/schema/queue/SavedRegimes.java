package cellfarm.schema.queue;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jdbi.v3.core.Handle;

/** The lab's own regimes, by name. */
public final class SavedRegimes {
    /** The summary is whatever was saved with it. */
    public record Listed(String name, long revision, JsonNode summary, String savedBy, Instant savedAt) {}

    /** With its text. */
    public record Saved(Listed listed, RegimeSource source) {}

    private static final int MOST = 1000;
    private static final String LISTED = "to_jsonb(s) || jsonb_build_object('revision', s.regime_id)";

    private final Database database;

    public SavedRegimes(Database database) {
        this.database = database;
    }

    public List<Listed> list() {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT " + LISTED + " FROM saved_regimes s ORDER BY lower(name), name")
                        .map((row, context) -> Json.read(row.getString(1), Listed.class))
                        .list());
    }

    public Optional<Saved> find(String name) {
        return database.jdbi().withHandle(sql -> find(sql, name));
    }

    /** Empty, and nothing is saved, when a revision is given and is not the present one; 0 stands for none. */
    public Optional<Saved> save(
            String name, RegimeSource source, Object summary, String savedBy, OptionalLong revision) {
        return RackTables.decide(database, sql -> {
            long present =
                    find(sql, name).map(saved -> saved.listed().revision()).orElse(0L);
            if (revision.orElse(present) != present) {
                return Optional.empty();
            }
            if (present == 0
                    && sql.select("SELECT count(*) FROM saved_regimes")
                                    .mapTo(Long.class)
                                    .one()
                            >= MOST) {
                throw new BadInputException("the library holds " + MOST + " regimes, which is the limit; delete some");
            }
            sql.execute("""
                    INSERT INTO saved_regimes (name, regime_id, summary, saved_by) VALUES (?, ?, CAST(? AS jsonb), ?)
                    ON CONFLICT (name) DO UPDATE SET regime_id = excluded.regime_id, summary = excluded.summary,
                        saved_by = excluded.saved_by, saved_at = now()""", Stored.text(name), RunQueue.regimeId(sql, name, source), Stored.json(summary), savedBy);
            return find(sql, name);
        });
    }

    public void delete(String name) {
        database.jdbi().useHandle(sql -> sql.execute("DELETE FROM saved_regimes WHERE name = ?", Stored.text(name)));
    }

    private static Optional<Saved> find(Handle sql, String name) {
        return sql.select(
                        "SELECT jsonb_build_object('listed', " + LISTED + ", 'source', g.source)"
                                + " FROM saved_regimes s JOIN regimes g ON g.id = s.regime_id WHERE s.name = ?",
                        Stored.text(name))
                .map((row, context) -> Json.read(row.getString(1), Saved.class))
                .findOne();
    }
}
