package cellfarm.schema.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import cellfarm.schema.queue.RackTables;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Reads lots. */
public final class LotReader {
    /** A lot without its cells. {@code grades} is the JSON of a finished lot's counts. */
    public record Head(
            long id,
            String name,
            String cellType,
            String specification,
            Instant createdAt,
            @Nullable Instant finishedAt,
            @Nullable String grades) {}

    /** The JSON of a finished lot's statistics. */
    public record Earlier(String name, String statistics) {}

    private LotReader() {}

    public static Optional<Long> idOf(Handle sql, String name) {
        return sql.select("SELECT id FROM lots WHERE name = ?", Stored.text(name))
                .mapTo(Long.class)
                .findOne();
    }

    public static List<Long> open(Handle sql) {
        return sql.select("SELECT id FROM lots WHERE finished_at IS NULL ORDER BY id")
                .mapTo(Long.class)
                .list();
    }

    /** Newest first. */
    public static List<Head> before(Handle sql, long id, int limit) {
        return sql.select("""
                SELECT id, name, cell_type ->> 'name', specification_name, created_at, finished_at, assessment ->> 'grades'
                FROM lots WHERE id < ? ORDER BY id DESC LIMIT ?""", id, limit)
                .map((row, context) -> new Head(
                        row.getLong(1),
                        row.getString(2),
                        row.getString(3),
                        row.getString(4),
                        requireNonNull(time(row, "created_at")),
                        time(row, "finished_at"),
                        row.getString(7)))
                .list();
    }

    /** The latest finished lots of the same cell type that were made before this one. */
    public static List<Earlier> earlier(Handle sql, StoredLot lot, int limit) {
        return sql.select("""
                SELECT name, assessment ->> 'statistics' FROM lots
                WHERE id < ? AND finished_at IS NOT NULL AND cell_type ->> 'name' = ? ORDER BY id DESC LIMIT ?""", lot.id(), lot.definition().cellType().name(), limit)
                .map((row, context) -> new Earlier(row.getString(1), row.getString(2)))
                .list();
    }

    /** Reads only what has changed since {@code known}, which is itself returned if nothing has. */
    public static StoredLot read(Handle sql, long id, @Nullable StoredLot known) {
        long revision = sql.select("SELECT revision FROM lots WHERE id = ?", id)
                .mapTo(Long.class)
                .one();
        if (known != null && known.revision() == revision) {
            return known;
        }
        SortedMap<Long, LotTest> tests = new TreeMap<>();
        if (known != null) {
            known.tests().forEach(test -> tests.put(test.run(), test));
        }
        sql.select(
                        "SELECT * FROM lot_tests WHERE lot_id = ? AND revision > ?",
                        id,
                        known == null ? 0 : known.revision())
                .map((row, context) -> testOf(row))
                .forEach(test -> tests.put(test.run(), test));
        List<StoredLot.Flag> flags = sql.select("SELECT * FROM lot_channel_flags WHERE lot_id = ? ORDER BY id", id)
                .map((row, context) -> new StoredLot.Flag(
                        row.getString("channel"),
                        row.getInt("cells"),
                        row.getDouble("excess_ohm"),
                        requireNonNull(time(row, "flagged_at")),
                        time(row, "mended_at")))
                .list();
        StoredLot.Definition definition = known == null ? definition(sql, id) : known.definition();
        return sql.select("SELECT finished_at, assessment FROM lots WHERE id = ?", id)
                .map((row, context) -> new StoredLot(
                        id,
                        revision,
                        definition,
                        List.copyOf(tests.values()),
                        flags,
                        time(row, "finished_at"),
                        row.getString("assessment")))
                .one();
    }

    /** The channel of each of the lot's cells that is on the rack, by position. */
    public static Map<Integer, String> seats(Handle sql, long id) {
        return sql.select("SELECT position, name FROM channels JOIN lot_cells USING (cell_id) WHERE lot_id = ?", id)
                .map((row, context) -> Map.entry(row.getInt(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Cells with a run that waits or goes on, or whose lot or campaign has yet to say what follows. */
    public static Set<String> busyCells(Handle sql) {
        return sql.select(
                        "SELECT cell_id FROM runs WHERE state = 'queued' OR " + RackTables.ACTIVE
                                + " UNION SELECT cell_id FROM lot_tests JOIN runs ON id = run_id WHERE result IS NULL"
                                + " UNION SELECT cell_id FROM campaign_cells WHERE NOT cleared AND stage IN ('reference', 'preparation', 'stress')")
                .mapTo(String.class)
                .set();
    }

    /** By channel, the chamber that would give a cell another temperature than a room's, now or in its turn. */
    public static Map<String, String> unfitChambers(Handle sql) {
        return sql.select("""
                        SELECT channel, chamber FROM chamber_channels k WHERE EXISTS (
                            SELECT FROM (
                                SELECT set_point_c FROM chambers WHERE name = k.chamber
                                UNION ALL SELECT temperature_c FROM chamber_requests WHERE chamber = k.chamber
                                UNION ALL SELECT wanted_c FROM chamber_stays WHERE chamber = k.chamber) asked
                            WHERE set_point_c NOT BETWEEN 15 AND 30)""")
                .map((row, context) -> Map.entry(row.getString(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Those of these cells that the farm has, each with the open lot that it is in, or else "". */
    public static Map<String, String> knownCells(Handle sql, List<String> ids) {
        return sql.createQuery("""
                SELECT c.id, coalesce((SELECT min(name) FROM lot_cells JOIN lots l ON l.id = lot_id
                    WHERE cell_id = c.id AND finished_at IS NULL), '') FROM cells c WHERE c.id = ANY(:ids)""")
                .bindArray("ids", String.class, ids.stream().map(Stored::text).toList())
                .map((row, context) -> Map.entry(row.getString(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** The occasions, with this beginning, of notices that still ask for something. */
    public static List<String> openActions(Handle sql, String prefix) {
        return sql.select(
                        "SELECT occasion FROM notices WHERE kind = 'action' AND closed_at IS NULL AND starts_with(occasion, ?)",
                        prefix)
                .mapTo(String.class)
                .list();
    }

    private static StoredLot.Definition definition(Handle sql, long id) {
        List<StoredLot.Member> members = sql.select(
                        "SELECT position, serial, cell_id FROM lot_cells WHERE lot_id = ? ORDER BY position", id)
                .map((row, context) -> new StoredLot.Member(row.getInt(1), row.getString(2), row.getString(3)))
                .list();
        return sql.select(
                        "SELECT name, specification_name, specification, cell_type, regimes, created_at FROM lots WHERE id = ?",
                        id)
                .map((row, context) -> new StoredLot.Definition(
                        row.getString("name"),
                        row.getString("specification_name"),
                        row.getString("specification"),
                        Json.read(row.getString("cell_type"), CellType.class),
                        Json.read(row.getString("regimes"), StoredLot.Procedures.class),
                        members,
                        requireNonNull(time(row, "created_at"))))
                .one();
    }

    private static LotTest testOf(ResultSet row) throws SQLException {
        String result = row.getString("result");
        return new LotTest(
                row.getLong("run_id"),
                row.getInt("position"),
                row.getInt("seating"),
                Stored.constant(Stage.class, row.getString("stage")),
                row.getString("channel"),
                result == null ? null : Json.read(result, TestResult.class),
                row.getString("set_aside_for"));
    }

    static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        java.sql.Timestamp time = row.getTimestamp(column);
        return time == null ? null : time.toInstant();
    }
}
