package cellfarm.schema.history;

import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The tables of results that people take away. */
public final class Summaries {
    private static final int MOST_ROWS = 250_000;
    private static final String OF_RUN = "WHERE run_id = :key AND cell_id = (SELECT cell_id FROM runs WHERE id = :key)";

    /** By the table's name. */
    public static final SortedMap<String, String> OF_A_RUN = new TreeMap<>(
            Map.of(
                    "cycles", "SELECT * FROM cell_cycles " + OF_RUN + " ORDER BY cycle",
                    "steps", "SELECT * FROM run_steps WHERE run_id = :key ORDER BY step_count",
                    "indicators",
                            "SELECT step_count, name, value, sigma, method, method_version FROM indicators WHERE run_id = :key ORDER BY step_count, name",
                    "peaks",
                            "SELECT step_count, curve, p.x, p.y, resolution_x FROM step_curves, unnest(peaks_x, peaks_y) p (x, y) WHERE run_id = :key ORDER BY step_count, curve, x",
                    "soc",
                            "SELECT CAST(time_us / 1e6 AS float8) AS time_s, soc_pct, sigma_pct FROM soc_track WHERE run_id = :key ORDER BY time_us"));

    public static final SortedMap<String, String> OF_A_CELL = new TreeMap<>(
            Map.of(
                    "cycles", "SELECT * FROM cell_cycles WHERE cell_id = :key ORDER BY started_at, run_id, cycle",
                    "health", "SELECT * FROM cell_health WHERE cell_id = :key ORDER BY name, measured_at",
                    "life", "SELECT * FROM cell_life WHERE cell_id = :key",
                    "predictions",
                            "SELECT p.* FROM predictions p JOIN runs r ON r.id = p.run_id WHERE r.cell_id = :key ORDER BY r.started_at, p.step_count, p.target",
                    "warnings",
                            "SELECT measured_at, warning, run_id, step_count FROM trend_warnings WHERE cell_id = :key ORDER BY measured_at"));

    public static final SortedMap<String, String> OF_A_CELL_TYPE = new TreeMap<>(
            Map.of(
                    "spectra",
                    "SELECT * FROM cell_spectra WHERE cell_type = :key AND kramers_kronig_valid IS NOT FALSE ORDER BY measured_at, spectrum, frequency_hz"));

    private final Jdbi jdbi;

    public Summaries(Database database) {
        jdbi = database.jdbi();
    }

    /** The query is one of this class's. */
    public ResultTable table(String name, String query, Object key) {
        return jdbi.withHandle(sql -> sql.createQuery(query + " LIMIT " + (MOST_ROWS + 1))
                .bind("key", key)
                .scanResultSet((results, context) -> read(name, results.get())));
    }

    /** The latest of each measurement, the SoC and the resistance that the filter last saw, and the type's cell model. */
    public Map<String, Object> state(String cellId, String cellType) {
        Map<String, Object> state = new LinkedHashMap<>();
        state.put(
                "health",
                table(
                                "",
                                "SELECT DISTINCT ON (name) * FROM cell_health WHERE cell_id = :key ORDER BY name, measured_at DESC",
                                cellId)
                        .objects());
        state.put("soc", table("", """
                SELECT f.run_id, 100 * f.soc AS soc_pct, 100 * f.sigma AS sigma_pct, f.resistance_factor, f.resistance_sigma
                FROM (SELECT f.* FROM soc_filters f JOIN runs r ON r.id = f.run_id WHERE r.cell_id = :key AND f.soc IS NOT NULL
                    ORDER BY r.started_at DESC LIMIT 1) f""", cellId).objects());
        for (String name : List.of("life", "warnings", "predictions")) {
            List<Map<String, @Nullable Object>> all = table(name, Objects.requireNonNull(OF_A_CELL.get(name)), cellId)
                    .objects();
            state.put(name, all.subList(Math.max(0, all.size() - 4), all.size()));
        }
        jdbi.withHandle(sql -> Models.cellModel(sql, cellType)).ifPresent(model -> state.put("cell_model", model));
        return state;
    }

    private static ResultTable read(String name, ResultSet results) throws SQLException {
        List<String> columns = new ArrayList<>();
        for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
            columns.add(results.getMetaData().getColumnLabel(column));
        }
        List<List<@Nullable Object>> rows = new ArrayList<>();
        while (results.next()) {
            List<@Nullable Object> row = new ArrayList<>();
            for (int column = 1; column <= columns.size(); column++) {
                Object value = results.getObject(column);
                row.add(value instanceof java.sql.Timestamp time ? time.toInstant() : value);
            }
            rows.add(row);
        }
        if (rows.size() > MOST_ROWS) {
            throw new BadInputException("the table of " + name + " has over " + MOST_ROWS
                    + " rows, which is the limit here; read its view with SQL");
        }
        return new ResultTable(name, columns, rows);
    }
}
