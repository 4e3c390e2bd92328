package cellfarm.schema.queue;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** {@link Assignments} as rows of {@code runs}. */
public final class StoredAssignments implements Assignments {
    private static final String STOP =
            "UPDATE runs SET state = 'stopped', reason = 'stopped before it started', ended_at = now() WHERE ";
    private static final String STILL_ASSIGNED = "id = ? AND epoch = ? AND state = 'assigned'"
            + " AND (SELECT seat_epoch FROM channels WHERE name = runs.channel) = ?";

    private final Database database;

    public StoredAssignments(Database database) {
        this.database = database;
    }

    /** No priority passes a chamber's set point, which waits for the runs before it. */
    @Override
    public List<Waiting> waiting() {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                        SELECT r.id, r.cell_id, r.demands, r.driver, r.reason, c.name, c.capabilities, c.drained_for,
                                    (SELECT c.seat_epoch FROM live_nodes WHERE id = c.node_id) AS seat_epoch,
                               (SELECT id FROM runs WHERE channel = c.name AND %s) AS active_run,
                            (SELECT reason FROM chamber_holds WHERE run_id = r.id) AS chamber_hold
                        FROM runs r LEFT JOIN channels c ON c.cell_id = r.cell_id
                        WHERE r.state = 'queued'
                        ORDER BY (SELECT count(*) FROM chamber_stays JOIN chamber_requests USING (chamber)
                            WHERE cell_id = r.cell_id AND after_run_id < r.id), r.priority DESC, r.id""".formatted(RackTables.ACTIVE))
                        .map((row, context) -> new Waiting(
                                row.getLong("id"),
                                row.getString("cell_id"),
                                Json.read(row.getString("demands"), Demands.class),
                                row.getString("driver"),
                                row.getString("reason"),
                                holder(row)))
                        .list());
    }

    @Override
    public void explain(Map<Long, String> reasons) {
        RackTables.change(database, sql -> {
            try (PreparedBatch batch =
                    sql.prepareBatch("UPDATE runs SET reason = ? WHERE id = ? AND state = 'queued'")) {
                reasons.forEach((runId, reason) -> batch.add(Stored.text(reason), runId));
                batch.execute();
            }
        });
    }

    @Override
    public boolean assign(long runId, String channel, long seatEpoch) {
        return RackTables.decide(database, sql -> {
            boolean assigned =
                    RackTables.activeRunOn(sql, channel).isEmpty() && sql.execute("""
                    UPDATE runs r SET state = 'assigned', reason = '', channel = c.name, epoch = c.epoch + 1,
                        measured_capacity_ah = (
                            SELECT i.value FROM indicators i JOIN runs earlier ON earlier.id = i.run_id
                            WHERE earlier.cell_id = r.cell_id AND i.name = 'capacity_ah'
                            ORDER BY i.run_id DESC, i.step_count DESC LIMIT 1)
                    FROM channels c
                    WHERE r.id = ? AND r.state = 'queued' AND c.name = ? AND c.cell_id = r.cell_id
                                AND c.seat_epoch = ? AND c.drained_for IS NULL
                                AND NOT EXISTS (SELECT FROM chamber_holds WHERE run_id = r.id)""", runId, channel, seatEpoch) == 1;
            if (assigned) {
                sql.execute("UPDATE channels SET epoch = epoch + 1 WHERE name = ?", channel);
            }
            return assigned;
        });
    }

    @Override
    public List<Unconfirmed> unconfirmed() {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT id, channel, epoch, stop_requested FROM runs WHERE "
                                + RackTables.ACTIVE + " AND (state = 'assigned' OR stop_requested) ORDER BY id")
                        .map((row, context) -> new Unconfirmed(
                                row.getLong("id"),
                                row.getString("channel"),
                                row.getLong("epoch"),
                                row.getBoolean("stop_requested")))
                        .list());
    }

    @Override
    public Optional<Assignment> assignment(long runId, long epoch) {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                        SELECT epoch, cell_id, cell_type, source, measured_capacity_ah
                        FROM runs JOIN regimes ON regimes.id = regime_id WHERE runs.id = ? AND epoch = ? AND state = 'assigned' AND NOT stop_requested""", runId, epoch)
                        .map((row, context) -> new Assignment(
                                runId,
                                row.getLong("epoch"),
                                row.getString("cell_id"),
                                Json.read(row.getString("cell_type"), CellType.class),
                                Json.read(row.getString("source"), RegimeSource.class),
                                row.getObject("measured_capacity_ah", Double.class)))
                        .findOne());
    }

    @Override
    public void requeue(long runId, long epoch, long seatEpoch, String reason) {
        RackTables.change(database, sql -> {
            sql.execute(STOP + STILL_ASSIGNED + " AND stop_requested", runId, epoch, seatEpoch);
            sql.execute(
                    "UPDATE runs SET state = 'queued', reason = ?, channel = NULL, epoch = NULL WHERE "
                            + STILL_ASSIGNED,
                    Stored.text(reason),
                    runId,
                    epoch,
                    seatEpoch);
        });
    }

    @Override
    public void fail(long runId, long epoch, long seatEpoch, String reason) {
        RackTables.change(
                database,
                sql -> sql.execute(
                        "UPDATE runs SET state = 'failed', reason = ?, ended_at = now() WHERE " + STILL_ASSIGNED,
                        Stored.text(reason),
                        runId,
                        epoch,
                        seatEpoch));
    }

    @Override
    public void requestStop(long runId, String channel) {
        RackTables.change(database, sql -> {
            // A busy channel may have handed it back since the caller looked.
            sql.execute(STOP + "id = ? AND state = 'queued'", runId);
            sql.execute("""
                    UPDATE runs SET stop_requested = true, reason = 'its channel has yet to confirm the stop'
                    WHERE id = ? AND channel = ? AND state = 'assigned'""", runId, channel);
        });
    }

    @Override
    public void confirmStop(long runId, String channel) {
        RackTables.change(
                database, sql -> sql.execute(STOP + "id = ? AND channel = ? AND state = 'assigned'", runId, channel));
    }

    private static @Nullable Holder holder(ResultSet row) throws SQLException {
        String channel = row.getString("name");
        return channel == null
                ? null
                : new Holder(
                        channel,
                        Json.read(row.getString("capabilities"), Capabilities.class),
                        row.getObject("active_run", Long.class),
                        row.getString("drained_for"),
                        row.getObject("seat_epoch", Long.class),
                        row.getString("chamber_hold"));
    }
}
