package cellfarm.schema.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Submissions;
import cellfarm.schema.queue.Wishes;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** One revision of a lot, inside a transaction of {@link RackTables}, whose lock puts revisions in order. */
public final class LotWriter {
    private final Handle sql;
    private final StoredLot lot;
    private final long revision;

    public LotWriter(Handle sql, StoredLot lot) {
        this.sql = sql;
        this.lot = lot;
        revision = sql.select("UPDATE lots SET revision = revision + 1 WHERE id = ? RETURNING revision", lot.id())
                .mapTo(Long.class)
                .one();
    }

    /** Its cells must be registered. */
    public static long create(Handle sql, StoredLot.Definition lot) {
        long id = sql.select(
                        """
                INSERT INTO lots (name, specification_name, specification, cell_type, regimes, created_at)
                VALUES (?, ?, ?, CAST(? AS jsonb), CAST(? AS jsonb), ?) RETURNING id""",
                        lot.name(),
                        Stored.text(lot.specificationName()),
                        Stored.text(lot.specification()),
                        Stored.json(lot.cellType()),
                        Stored.json(lot.procedures()),
                        lot.createdAt())
                .mapTo(Long.class)
                .one();
        sql.execute("""
                INSERT INTO lot_cells SELECT ?, m.* FROM jsonb_to_recordset(CAST(? AS jsonb)) AS m (position integer, serial text, cell text)""", id, Stored.json(lot.members()));
        return id;
    }

    /** Registers many cells at once. The first goes the usual way, which stores their type. */
    public static void register(Handle sql, List<String> cellIds, String typeName) {
        Cells.register(sql, cellIds.get(0), typeName);
        sql.createUpdate("INSERT INTO cells (id, cell_type) SELECT unnest(:ids), :type ON CONFLICT (id) DO NOTHING")
                .bindArray("ids", String.class, cellIds)
                .bind("type", typeName)
                .execute();
    }

    /** Queues a stage's run for a cell that is in the channel. */
    public void start(int position, int seating, Stage stage, String channel) {
        StoredLot.Definition definition = lot.definition();
        StoredLot.Procedure procedure =
                requireNonNull(definition.procedures().stages().get(stage));
        long runId = RunQueue.submit(
                sql,
                definition.members().get(position - 1).cell(),
                procedure.name(),
                procedure.source(),
                definition.cellType(),
                procedure.demands(),
                Wishes.NONE);
        Notices.routine(sql, runId);
        Submissions.expect(sql, runId, procedure.durationS());
        sql.execute(
                "INSERT INTO lot_tests (run_id, lot_id, position, seating, stage, channel, revision) VALUES (?, ?, ?, ?, ?, ?, ?)",
                runId,
                lot.id(),
                position,
                seating,
                Json.nameOf(stage),
                channel,
                revision);
    }

    /** Also notes the channel that really ran it. */
    public void record(long runId, TestResult result) {
        sql.execute("""
                UPDATE lot_tests t SET result = CAST(? AS jsonb), revision = ?, channel = coalesce(r.channel, t.channel)
                FROM runs r WHERE r.id = run_id AND run_id = ? AND result IS NULL""", Stored.json(result), revision, runId);
    }

    /** Also sets aside the resistances and spectra that the channel has measured. */
    public void flag(StoredLot.Flag flag) {
        sql.execute(
                "INSERT INTO lot_channel_flags (lot_id, channel, cells, excess_ohm, flagged_at) VALUES (?, ?, ?, ?, ?)",
                lot.id(),
                flag.channel(),
                flag.cells(),
                flag.excessOhm(),
                flag.flaggedAt());
        sql.execute("""
                UPDATE lot_tests SET set_aside_for = 'channel ' || channel || ' read high', revision = ?
                WHERE lot_id = ? AND channel = ? AND stage IN ('probe', 'screen') AND set_aside_for IS NULL""", revision, lot.id(), flag.channel());
    }

    public void mend(String channel, Instant now) {
        sql.execute(
                "UPDATE lot_channel_flags SET mended_at = ? WHERE lot_id = ? AND channel = ? AND mended_at IS NULL",
                now,
                lot.id(),
                channel);
    }

    /** Also opens the lot again. */
    public void setAside(int position, String reason) {
        sql.execute(
                "UPDATE lot_tests SET set_aside_for = ?, revision = ? WHERE lot_id = ? AND position = ? AND set_aside_for IS NULL",
                Stored.text(reason),
                revision,
                lot.id(),
                position);
        sql.execute("UPDATE lots SET finished_at = NULL, assessment = NULL WHERE id = ?", lot.id());
    }

    public void finish(Object assessment, Instant now) {
        sql.execute(
                "UPDATE lots SET finished_at = ?, assessment = CAST(? AS jsonb) WHERE id = ?",
                now,
                Stored.json(assessment),
                lot.id());
    }
}
