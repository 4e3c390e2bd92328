package cellfarm.schema.campaign;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.campaign.Lab;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import cellfarm.schema.queue.RackTables;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The table {@code campaigns}, and what is read across a campaign. Changes belong in a transaction of {@link RackTables}. */
public final class CampaignRows {
    /** Where a campaign stands. */
    public enum State {
        RUNNING,
        PAUSED,
        FINISHED,
        CANCELLED;

        public boolean hasEnded() {
            return this == FINISHED || this == CANCELLED;
        }
    }

    /** A campaign's row, without its large parts. */
    public record Head(
            long id,
            String name,
            State state,
            Instant startedAt,
            @Nullable Instant endedAt,
            List<String> told,
            int timesTold) {}

    public record Origin(CampaignSource file, CampaignPlan plan) {}

    /** Where each cell's age comes from: a row for each run of stress, and each stay in storage. */
    public static final String STRESS_OF = """
            SELECT cell_id AS cell, round, run_id AS run, chamber, began_at, ended_at, cycles, duration_s, discharge_ah,
                temperature_c AS mean_temperature_c
            FROM campaign_spells WHERE campaign_id = :key AND stage = 'stress' ORDER BY cell_id, id""";

    private static final String HEADS = """
            SELECT jsonb_build_object('id', id, 'name', name, 'state', state, 'started_at', started_at,
                'ended_at', ended_at, 'told', told, 'times_told', times_told)
            FROM campaigns
            """;

    private final Handle sql;

    public CampaignRows(Handle sql) {
        this.sql = sql;
    }

    /** Its cells must be registered, and in no other campaign. */
    public long add(CampaignSource source, Campaign campaign, CampaignPlan plan, Instant now) {
        long id = sql.select(
                        """
                        INSERT INTO campaigns (name, source, definition, plan, started_at)
                        VALUES (?, CAST(? AS jsonb), CAST(? AS jsonb), CAST(? AS jsonb), ?) RETURNING id""",
                        Stored.text(campaign.name()),
                        Stored.json(source),
                        Stored.json(campaign),
                        Stored.json(plan),
                        now)
                .mapTo(Long.class)
                .one();
        // What an earlier campaign has finished with need not be unloaded first.
        sql.createUpdate("UPDATE campaign_cells SET cleared = true WHERE cell_id = ANY(:cells) AND NOT cleared")
                .bindArray("cells", String.class, campaign.cells())
                .execute();
        sql.execute("""
                INSERT INTO campaign_cells (campaign_id, cell_id, position, condition, channel, chamber, keeps_channel)
                SELECT id, seat ->> 'cell', position, CAST(seat ->> 'condition' AS integer), seat ->> 'channel',
                    seat ->> 'chamber', CAST(seat ->> 'keeps_channel' AS boolean)
                FROM campaigns, jsonb_array_elements(plan -> 'cells') WITH ORDINALITY seats (seat, position)
                WHERE id = ?""", id);
        return id;
    }

    public Optional<Head> find(long id) {
        return list(Head.class, HEADS + "WHERE id = ?", id).stream().findFirst();
    }

    /** The newest first. */
    public List<Head> before(long id, int limit) {
        return list(Head.class, HEADS + "WHERE id < ? ORDER BY id DESC LIMIT ?", id, limit);
    }

    /** Those with anything left to do, be it only to have a cell unloaded. */
    public List<Head> open() {
        return list(Head.class, HEADS + """
                WHERE state IN ('running', 'paused') OR told <> '[]'
                    OR id IN (SELECT campaign_id FROM campaign_cells WHERE NOT cleared) ORDER BY id""");
    }

    public Campaign definition(long id) {
        return list(Campaign.class, "SELECT definition FROM campaigns WHERE id = ?", id)
                .get(0);
    }

    public Origin origin(long id) {
        return list(
                        Origin.class,
                        "SELECT jsonb_build_object('file', source, 'plan', plan) FROM campaigns WHERE id = ?",
                        id)
                .get(0);
    }

    public void setState(long id, State state, Instant now) {
        sql.execute(
                "UPDATE campaigns SET state = ?, ended_at = CASE WHEN ? THEN CAST(? AS timestamptz) END WHERE id = ?",
                Json.nameOf(state),
                state.hasEnded(),
                now,
                id);
    }

    public void noteTold(long id, List<String> tasks, int times) {
        sql.execute(
                "UPDATE campaigns SET told = CAST(? AS jsonb), times_told = ? WHERE id = ?",
                Stored.json(tasks),
                times,
                id);
    }

    /** By cell, then by round. */
    public List<Checkpoint> tests(long id) {
        return list(
                Checkpoint.class,
                "SELECT to_jsonb(t) || jsonb_build_object('cell', cell_id) FROM campaign_tests t WHERE campaign_id = ?"
                        + " ORDER BY cell_id, round",
                id);
    }

    public Optional<Checkpoint> test(Member member) {
        return list(
                        Checkpoint.class,
                        "SELECT to_jsonb(t) || jsonb_build_object('cell', cell_id) FROM campaign_tests t"
                                + " WHERE campaign_id = ? AND cell_id = ? AND round = ?",
                        member.campaignId(),
                        member.cellId(),
                        member.round())
                .stream()
                .findFirst();
    }

    public List<Long> runIds(long id) {
        return sql.select("SELECT run_id FROM campaign_spells WHERE campaign_id = ? AND run_id IS NOT NULL", id)
                .mapTo(Long.class)
                .list();
    }

    /** Channels that are in service, and have no run but a campaign's. */
    public List<Lab.Channel> usableChannels() {
        return list(Lab.Channel.class, """
                SELECT jsonb_build_object('name', c.name, 'agent', c.agent, 'capabilities', c.capabilities,
                    'chamber', k.chamber, 'cell', c.cell_id)
                FROM channels c LEFT JOIN chamber_channels k ON k.channel = c.name
                WHERE c.drained_for IS NULL AND NOT EXISTS (
                    SELECT FROM runs r WHERE r.cell_id = c.cell_id AND (r.state = 'queued' OR r.%s)
                        AND NOT EXISTS (SELECT FROM campaign_spells WHERE run_id = r.id))
                ORDER BY c.name""".formatted(RackTables.ACTIVE));
    }

    /** For each of these cells that cannot join a campaign as this type, why not. */
    public List<String> obstacles(List<String> cells, String cellType) {
        return sql.createQuery("""
                SELECT why FROM cells c, LATERAL (SELECT coalesce(
                    (SELECT format('Cell %s is in campaign %s.', c.id, campaign_id) FROM campaign_cells m
                        WHERE cell_id = c.id AND NOT cleared AND (stage IN ('reference', 'preparation', 'stress') OR EXISTS (
                            SELECT FROM campaign_spells s WHERE s.campaign_id = m.campaign_id AND s.cell_id = c.id AND ended_at IS NULL))),
                    (SELECT format('Cell %s has run %s, which has not ended.', c.id, id) FROM runs
                        WHERE cell_id = c.id AND state IN ('queued', 'assigned', 'running', 'paused') LIMIT 1),
                    (SELECT format('Cell %s is registered as a %s.', c.id, c.cell_type) WHERE c.cell_type <> :type)) AS why) found
                WHERE c.id = ANY(:cells) AND why IS NOT NULL ORDER BY c.id""")
                .bindArray("cells", String.class, cells)
                .bind("type", Stored.text(cellType))
                .mapTo(String.class)
                .list();
    }

    private <T> List<T> list(Class<T> type, String query, Object... arguments) {
        return sql.select(query, arguments)
                .map((row, context) -> Json.read(row.getString(1), type))
                .list();
    }
}
