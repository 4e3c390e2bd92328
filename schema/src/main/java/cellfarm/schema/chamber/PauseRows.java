package cellfarm.schema.chamber;

import cellfarm.core.message.ChannelStatus;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** The runs that chambers have paused, or are about to. No other run is ever resumed for a chamber. */
public final class PauseRows {
    /** {@code seenPaused} once the channel has said so; {@code campaignPaused} while its campaign allows no cycling. */
    public record Pause(long runId, String cellId, String channel, boolean seenPaused, boolean campaignPaused) {}

    private final Handle sql;

    public PauseRows(Handle sql) {
        this.sql = sql;
    }

    public void add(String chamber, long runId) {
        sql.execute("""
                INSERT INTO chamber_pauses (run_id, chamber) SELECT id, ? FROM runs WHERE id = ?
                ON CONFLICT DO NOTHING""", chamber, runId);
    }

    /** The run that the channel should have, although it has not said so: it is about to start, or out of sight. */
    public void addUnheard(String chamber, String channel) {
        sql.execute("""
                INSERT INTO chamber_pauses (run_id, chamber)
                SELECT id, ? FROM runs
                WHERE channel = ? AND (state IN ('assigned', 'running') OR state = 'paused' AND reason <> ?)
                ON CONFLICT DO NOTHING""", chamber, channel, ChannelStatus.ORDERED_PAUSE);
    }

    /** Forgets the runs that have ended, and those whose channel is no longer the chamber's. */
    public List<Pause> in(String chamber) {
        sql.execute("""
                DELETE FROM chamber_pauses p WHERE chamber = ? AND NOT EXISTS (
                    SELECT FROM runs JOIN chamber_stays s USING (cell_id)
                    WHERE id = p.run_id AND s.chamber = p.chamber AND state IN ('assigned', 'running', 'paused'))""", chamber);
        return sql.select("""
                        SELECT run_id, cell_id, channel, seen_paused, EXISTS (
                            SELECT FROM campaign_spells s JOIN campaigns c ON c.id = s.campaign_id
                            WHERE s.run_id = p.run_id AND s.stage = 'stress' AND c.state = 'paused')
                        FROM chamber_pauses p JOIN runs ON id = run_id
                        WHERE chamber = ? ORDER BY run_id""", chamber)
                .map((row, context) -> new Pause(
                        row.getLong(1), row.getString(2), row.getString(3), row.getBoolean(4), row.getBoolean(5)))
                .list();
    }

    public void seePaused(long runId) {
        sql.execute("UPDATE chamber_pauses SET seen_paused = true WHERE run_id = ? AND NOT seen_paused", runId);
    }

    public void remove(long runId) {
        sql.execute("DELETE FROM chamber_pauses WHERE run_id = ?", runId);
    }
}
