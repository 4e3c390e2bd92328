package cellfarm.schema.chamber;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The chambers themselves. Changes belong in a transaction of {@code RackTables}, so that no run starts meanwhile. */
public final class ChamberRows {
    private static final String SELECT = """
            SELECT to_jsonb(c) || jsonb_build_object(
                'channels', ARRAY(SELECT channel FROM chamber_channels WHERE chamber = c.name ORDER BY channel),
                'requested_c', ARRAY(SELECT temperature_c FROM chamber_requests WHERE chamber = c.name ORDER BY id))
            FROM chambers c\s""";

    private final Handle sql;

    public ChamberRows(Handle sql) {
        this.sql = sql;
    }

    public List<Chamber> all() {
        return select("ORDER BY name");
    }

    public Optional<Chamber> find(String name) {
        return select("WHERE name = ?", Stored.text(name)).stream().findFirst();
    }

    public Chamber require(String name) {
        return find(name)
                .orElseThrow(() -> new BadInputException(
                        "there is no chamber '" + name + "'; 'cellfarm chamber list' lists them"));
    }

    /** Adds a chamber, or changes one's set-up and channels. The cells on those channels follow. */
    public void put(String name, Chamber.Setup setup, List<String> channels) {
        sql.execute("""
                INSERT INTO chambers (name, setup) VALUES (?, CAST(? AS jsonb))
                ON CONFLICT (name) DO UPDATE SET setup = excluded.setup""", name, Stored.json(setup));
        sql.execute("DELETE FROM chamber_channels WHERE chamber = ?", name);
        channels.stream().distinct().forEach(channel -> addChannel(name, Stored.text(channel)));
        sql.execute("""
                DELETE FROM chamber_stays s USING channels c WHERE s.chamber = ? AND c.cell_id = s.cell_id
                    AND NOT EXISTS (SELECT FROM chamber_channels WHERE channel = c.name)""", name);
        sql.execute("""
                INSERT INTO chamber_stays (cell_id, chamber)
                SELECT cell_id, chamber FROM chamber_channels JOIN channels ON name = channel
                WHERE chamber = ? AND cell_id IS NOT NULL ON CONFLICT DO NOTHING""", name);
    }

    public void remove(String name) {
        closeNotices(name, "%");
        sql.execute("DELETE FROM chambers WHERE name = ?", name);
    }

    /** The set point is delivered afresh, and every cell soaks again. */
    public void beginTurn(String name, @Nullable Double setPointC) {
        closeNotices(name, "action/%");
        sql.execute("""
                UPDATE chambers SET set_point_c = CAST(? AS double precision), turn = DEFAULT, arrived_at = NULL,
                    watch = '{}'
                WHERE name = ?""", setPointC, name);
    }

    /** Takes the controller's own set point for the first. */
    public void adopt(String name, double setPointC) {
        sql.execute("UPDATE chambers SET set_point_c = ? WHERE name = ?", setPointC, name);
    }

    public void keepWatch(String name, Chamber.Watch watch) {
        sql.execute("UPDATE chambers SET watch = CAST(? AS jsonb) WHERE name = ?", Stored.json(watch), name);
    }

    public void arrive(String name, Instant at) {
        sql.execute("UPDATE chambers SET arrived_at = ? WHERE name = ? AND arrived_at IS NULL", at, name);
    }

    public void latch(String name, String fault) {
        sql.execute("UPDATE chambers SET fault = ? WHERE name = ?", Stored.text(fault), name);
    }

    public void unlatch(String name) {
        closeNotices(name, "fault");
        sql.execute("UPDATE chambers SET fault = NULL WHERE name = ?", name);
    }

    /** Queues a set point behind every run submitted so far. */
    public void request(String name, double temperatureC) {
        sql.execute("""
                INSERT INTO chamber_requests (chamber, temperature_c, after_run_id)
                SELECT ?, ?, coalesce(max(id), 0) FROM runs""", name, temperatureC);
    }

    public void dropRequests(String name, int oldest) {
        sql.execute("""
                DELETE FROM chamber_requests
                WHERE id IN (SELECT id FROM chamber_requests WHERE chamber = ? ORDER BY id LIMIT ?)""", name, oldest);
    }

    /** Those that must end before the next set point: all under way, and the queued ones meant for the present. */
    public List<Long> runsBeforeChange(String name) {
        return sql.createQuery("""
                        SELECT r.id FROM chamber_stays s JOIN channels USING (cell_id) JOIN runs r USING (cell_id)
                        WHERE s.chamber = :name AND (r.state IN ('assigned', 'running', 'paused')
                            OR r.state = 'queued' AND s.wanted_c IS NULL
                                AND r.id <= ALL (SELECT after_run_id FROM chamber_requests WHERE chamber = :name))
                        ORDER BY r.id""").bind("name", name).mapTo(Long.class).list();
    }

    /** The queued runs that it keeps from starting. */
    public List<Long> heldRuns(String name) {
        return sql.select("""
                        SELECT id FROM chamber_holds JOIN runs ON id = run_id JOIN chamber_stays USING (cell_id)
                        WHERE chamber = ? ORDER BY id""", name).mapTo(Long.class).list();
    }

    /** Those of these runs whose cells are in no chamber. */
    public List<Long> outsideChambers(List<Long> runIds) {
        return sql.createQuery("""
                        SELECT id FROM runs WHERE id = ANY(:ids) AND cell_id NOT IN (SELECT cell_id FROM chamber_stays)
                        ORDER BY id""")
                .bindArray("ids", Long.class, runIds)
                .mapTo(Long.class)
                .list();
    }

    private void closeNotices(String name, String occasionPattern) {
        sql.execute("""
                UPDATE notices SET closed_at = now() WHERE closed_at IS NULL AND kind IN ('trip', 'action')
                    AND substring(occasion FROM '^chamber/([^/]+)/') = ?
                    AND substring(occasion FROM '^chamber/[^/]+/[0-9]+/(.*)') LIKE ?""", name, occasionPattern);
    }

    private void addChannel(String name, String channel) {
        sql.select("SELECT chamber FROM chamber_channels WHERE channel = ?", channel)
                .mapTo(String.class)
                .findOne()
                .ifPresent(other -> {
                    throw new BadInputException("channel " + channel + " is already in chamber " + other);
                });
        if (sql.execute("INSERT INTO chamber_channels SELECT name, ? FROM channels WHERE name = ?", name, channel)
                == 0) {
            throw new BadInputException("there is no channel '" + channel + "'; 'cellfarm status' lists them");
        }
    }

    private List<Chamber> select(String clause, Object... arguments) {
        return sql.select(SELECT + clause, arguments)
                .map((row, context) -> Json.read(row.getString(1), Chamber.class))
                .list();
    }
}
