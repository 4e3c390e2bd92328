package cellfarm.schema.campaign;

import static java.util.Objects.requireNonNullElse;

import cellfarm.core.campaign.Procedure;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import cellfarm.schema.chamber.ReadingRows;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A campaign's cells and their spells. Changes belong in a transaction of {@link RackTables}. */
public final class MemberRows {
    private static final String SELECT = """
            SELECT to_jsonb(m) || jsonb_build_object(
                'on_channel', (SELECT name FROM channels WHERE cell_id = m.cell_id),
                'occupant', c.cell_id,
                'occupant_busy', EXISTS (SELECT FROM runs WHERE cell_id = c.cell_id AND state = 'queued')
                    OR EXISTS (SELECT FROM runs WHERE cell_id = c.cell_id AND %s)
                    OR EXISTS (SELECT FROM campaign_cells o WHERE o.cell_id = c.cell_id AND NOT o.cleared
                        AND o.campaign_id <> m.campaign_id AND o.stage IN ('reference', 'preparation', 'stress')),
                'channel_chamber', (SELECT chamber FROM chamber_channels WHERE channel = m.channel),
                'place', (SELECT to_jsonb(p) FROM chamber_cells p WHERE p.cell_id = m.cell_id),
                'spell', (SELECT to_jsonb(s) || jsonb_build_object('run', (
                        SELECT jsonb_build_object('id', r.id, 'state', r.state, 'reason', r.reason, 'channel', r.channel,
                            'analysing', EXISTS (SELECT FROM jobs WHERE run_id = r.id AND state = 'waiting'))
                        FROM runs r WHERE r.id = s.run_id))
                    FROM campaign_spells s WHERE (s.campaign_id, s.cell_id) = (m.campaign_id, m.cell_id) AND s.ended_at IS NULL),
                'in_round', age.in_round, 'in_all', age.in_all)
            FROM campaign_cells m JOIN channels c ON c.name = m.channel, LATERAL (
                SELECT jsonb_build_object('cycles', coalesce(sum(cycles) FILTER (WHERE round = m.round), 0),
                        'time_s', coalesce(sum(duration_s) FILTER (WHERE round = m.round), 0)) AS in_round,
                    jsonb_build_object('cycles', coalesce(sum(cycles), 0), 'time_s', coalesce(sum(duration_s), 0)) AS in_all
                FROM campaign_spells WHERE (campaign_id, cell_id) = (m.campaign_id, m.cell_id) AND stage = 'stress') age
            WHERE m.campaign_id = ?
            """.formatted(RackTables.ACTIVE);

    private final Handle sql;

    public MemberRows(Handle sql) {
        this.sql = sql;
    }

    /** In the order of the file. */
    public List<Member> of(long campaignId) {
        return select("ORDER BY m.position", campaignId);
    }

    public Optional<Member> find(long campaignId, String cellId) {
        return select("AND m.cell_id = ?", campaignId, Stored.text(cellId)).stream()
                .findFirst();
    }

    public void enter(Member member, int round, Member.Stage stage, String reason) {
        update(
                member,
                "round = ?, stage = ?, held = false, reason = ?",
                round,
                Json.nameOf(stage),
                Stored.text(reason));
    }

    public void hold(Member member, String reason) {
        update(member, "held = true, times_held = times_held + 1, reason = ?", Stored.text(reason));
    }

    public void shelve(Member member, boolean shelved) {
        update(member, "shelved = ?", shelved);
    }

    public void clear(Member member) {
        update(member, "cleared = true, shelved = false");
    }

    /** No chamber is the room. */
    public void seat(Member member, String channel, @Nullable String chamber) {
        update(member, "channel = ?, chamber = nullif(?, '')", channel, requireNonNullElse(chamber, ""));
    }

    /** Without a run, it is a stay in storage. */
    public void begin(Member member, @Nullable Long runId, Instant now) {
        sql.createUpdate("""
                INSERT INTO campaign_spells (campaign_id, cell_id, round, stage, run_id, chamber, began_at)
                VALUES (?, ?, ?, ?, ?, ?, ?)""")
                .bind(0, member.campaignId())
                .bind(1, member.cellId())
                .bind(2, member.round())
                .bind(3, Json.nameOf(member.stage()))
                .bind(4, runId)
                .bind(5, member.place() == null ? null : member.place().chamber())
                .bind(6, now)
                .execute();
    }

    public void notePaused(Member.Spell spell, boolean paused) {
        sql.execute("UPDATE campaign_spells SET paused = ? WHERE id = ?", paused, spell.id());
    }

    public void accept(Member.Spell spell, boolean accepted) {
        sql.execute("UPDATE campaign_spells SET accepted = ? WHERE id = ?", accepted, spell.id());
    }

    /** Counts what the run's block of stress did. The cycle in which a run was cut short does not count. */
    public void endRun(Member.Spell spell, Instant now) {
        sql.execute("""
                WITH stressed AS (
                    SELECT t.*, r.state, r.test_time_us FROM campaign_spells s JOIN runs r ON r.id = s.run_id
                        JOIN steps t ON t.run_id = r.id
                    WHERE s.id = ? AND split_part(t.block, '/', 1) = ?)
                UPDATE campaign_spells SET ended_at = ?,
                    (cycles, duration_s, discharge_ah) = (
                        SELECT CASE WHEN bool_or(step_type <> 'rest')
                                THEN count(DISTINCT cycle) - CAST(bool_or(state <> 'finished') AS integer) ELSE 0 END,
                            coalesce(sum(coalesce(end_time_us, test_time_us) - start_time_us), 0) / 1e6,
                            coalesce(sum(discharge_ah), 0)
                        FROM stressed),
                    temperature_c = (
                        SELECT sum(mean_temperature_c * span_us) / nullif(sum(span_us), 0) FROM (
                            SELECT mean_temperature_c, last_time_us - coalesce(lag(last_time_us)
                                OVER (ORDER BY sequence), first_time_us) AS span_us
                            FROM chunks JOIN stressed USING (run_id, step_count)) spans
                        WHERE mean_temperature_c IS NOT NULL)
                WHERE id = ?""", spell.id(), Procedure.STRESS, now, spell.id());
    }

    /** The temperature is the mean of the chamber's readings. */
    public void endStorage(Member.Spell spell, Instant now) {
        OptionalDouble meanC = sql.select(
                        "SELECT chamber FROM campaign_spells WHERE id = ? AND chamber IS NOT NULL", spell.id())
                .mapTo(String.class)
                .findOne()
                .map(chamber -> new ReadingRows(sql).meanC(chamber, spell.beganAt(), now))
                .orElse(OptionalDouble.empty());
        sql.execute(
                "UPDATE campaign_spells SET ended_at = ?, duration_s = ?, temperature_c = nullif(?, 'NaN') WHERE id = ?",
                now,
                Math.max(0, Duration.between(spell.beganAt(), now).toMillis() / 1e3),
                meanC.orElse(Double.NaN),
                spell.id());
    }

    private List<Member> select(String rest, Object... arguments) {
        return sql.select(SELECT + rest, arguments)
                .map((row, context) -> Json.read(row.getString(1), Member.class))
                .list();
    }

    private void update(Member member, String assignments, Object... values) {
        sql.execute(
                "UPDATE campaign_cells SET " + assignments + " WHERE campaign_id = ? AND cell_id = ?",
                Stream.concat(Stream.of(values), Stream.of(member.campaignId(), member.cellId()))
                        .toArray());
    }
}
