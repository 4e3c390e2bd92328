package cellfarm.schema.queue;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunState;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.Objects;
import org.jdbi.v3.core.Handle;

/** Puts runs in the queue, and takes them out before they have a channel. */
public final class RunQueue {
    private final Database database;

    public RunQueue(Database database) {
        this.database = database;
    }

    /** Returns the run's id. An unknown cell is a {@link BadInputException}. */
    public long submit(String cellId, String regimeName, RegimeSource regime, CellType cellType, Demands demands) {
        return submit(cellId, regimeName, regime, cellType, demands, Wishes.NONE);
    }

    public long submit(
            String cellId, String regimeName, RegimeSource regime, CellType cellType, Demands demands, Wishes wishes) {
        return RackTables.decide(database, sql -> submit(sql, cellId, regimeName, regime, cellType, demands, wishes));
    }

    /** Inside a transaction of {@link RackTables}, so that the caller can note the run with it. */
    public static long submit(
            Handle sql,
            String cellId,
            String regimeName,
            RegimeSource regime,
            CellType cellType,
            Demands demands,
            Wishes wishes) {
        RackTables.requireCell(sql, cellId);
        return sql.select(
                        """
                            INSERT INTO runs (cell_id, regime_id, cell_type, demands, priority, driver)
                            VALUES (?, ?, CAST(? AS jsonb), CAST(? AS jsonb), ?, nullif(?, '')) RETURNING id""",
                        cellId,
                        regimeId(sql, regimeName, regime),
                        Stored.json(cellType),
                        Stored.json(demands),
                        wishes.priority(),
                        Stored.text(Objects.requireNonNullElse(wishes.driver(), "")))
                .mapTo(Long.class)
                .one();
    }

    /** False when the run is not, or no longer, in the queue. */
    public boolean cancelQueued(long runId) {
        return database.jdbi().withHandle(sql -> sql.execute("""
                UPDATE runs SET state = 'stopped', reason = 'stopped before it started', ended_at = now()
                WHERE id = ? AND state = 'queued'""", runId) == 1);
    }

    /** A person has paused the run, so no chamber or campaign that had paused it too may resume it. */
    public void keepPaused(long runId) {
        RackTables.change(database, sql -> {
            sql.execute("DELETE FROM chamber_pauses WHERE run_id = ?", runId);
            sql.execute("UPDATE campaign_spells SET paused = false WHERE run_id = ?", runId);
        });
    }

    /** Gives up a run whose channel will never end it, which frees its cell. False when it is not active. */
    public boolean abandon(long runId) {
        return RackTables.decide(
                database,
                sql -> sql.execute(
                                "UPDATE runs SET state = 'failed', reason = 'abandoned: its channel never reported its end',"
                                        + " ended_at = now() WHERE id = ? AND " + RackTables.canBecome(RunState.FAILED),
                                runId)
                        == 1);
    }

    /** Equal regimes share a row. The hash is of jsonb's own text, in which keys have one order. */
    public static long regimeId(Handle sql, String name, RegimeSource regime) {
        return sql.createQuery("""
                        WITH regime AS (SELECT CAST(:name AS text) AS name, CAST(:source AS jsonb) AS source),
                        hashed AS (
                            SELECT *, sha256(convert_to(CAST(jsonb_build_array(name, source) AS text), 'UTF8')) AS hash
                            FROM regime),
                        added AS (
                            INSERT INTO regimes (name, source, sha256) SELECT * FROM hashed
                            ON CONFLICT (sha256) DO NOTHING RETURNING id)
                        SELECT id FROM added UNION ALL SELECT id FROM regimes JOIN hashed ON sha256 = hash""")
                .bind("name", Stored.text(name))
                .bind("source", Stored.json(regime))
                .mapTo(Long.class)
                .one();
    }
}
