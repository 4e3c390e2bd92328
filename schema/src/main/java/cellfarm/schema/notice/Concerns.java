package cellfarm.schema.notice;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** States of the rack that become a notice if they last. Each spell of one is an occasion of its own. */
public final class Concerns {
    /** One spell of a subject such as {@code channel/ch01/latched}. */
    public record Spell(String subject, long id, Instant since) {
        public String occasion() {
            return subject + "/" + id;
        }
    }

    /** A run that holds a channel. */
    public record ActiveRun(long id, String cellId, String channel) {}

    private final Handle sql;

    public Concerns(Handle sql) {
        this.sql = sql;
    }

    public List<Spell> all() {
        return sql.select("SELECT subject, id, since FROM concerns")
                .map((row, context) -> new Spell(
                        row.getString(1), row.getLong(2), row.getTimestamp(3).toInstant()))
                .list();
    }

    public void begin(String subject, Instant since) {
        sql.execute("INSERT INTO concerns (subject, since) VALUES (?, ?) ON CONFLICT DO NOTHING", subject, since);
    }

    public void end(Spell spell) {
        Notices.close(sql, spell.occasion());
        sql.execute("DELETE FROM concerns WHERE id = ?", spell.id());
    }

    public List<ActiveRun> activeRuns() {
        return sql.select("SELECT id, cell_id, channel FROM runs WHERE state IN ('assigned', 'running', 'paused')")
                .map((row, context) -> new ActiveRun(row.getLong(1), row.getString(2), row.getString(3)))
                .list();
    }

    /** Why the channel's latest run tripped, if it did. That has a notice of its own. */
    public Optional<String> lastTrip(String channel) {
        return sql.select("""
                        SELECT reason FROM runs JOIN channels c ON c.name = channel AND c.epoch = runs.epoch
                        WHERE channel = ? AND state = 'tripped'""", channel).mapTo(String.class).findFirst();
    }
}
