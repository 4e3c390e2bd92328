package cellfarm.schema.storage;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** A farm's tables and sequences as PostgreSQL lists them, so that a new one is in every backup unasked. */
final class Catalogue {
    static final String HERE = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

    private Catalogue() {}

    /** Each table's stored columns. The record of migrations is left out: a restore makes its own. */
    static Map<String, List<String>> tables(Handle sql) {
        Map<String, List<String>> tables = new LinkedHashMap<>();
        sql.select("""
                        SELECT CAST(relname AS text), ARRAY(SELECT CAST(attname AS text) FROM pg_attribute
                            WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum)
                        FROM pg_class c WHERE relkind = 'r' AND relname <> 'flyway_schema_history' AND relnamespace =
                        """ + HERE + " ORDER BY relname")
                .map((row, context) -> Map.entry(
                        row.getString(1), List.of((String[]) row.getArray(2).getArray())))
                .forEach(table -> tables.put(table.getKey(), table.getValue()));
        return tables;
    }

    static Map<String, Long> sequences(Handle sql) {
        Map<String, Long> values = new TreeMap<>();
        sql.select(
                        "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL")
                .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
                .forEach(sequence -> values.put(sequence.getKey(), sequence.getValue()));
        return values;
    }

    static int schemaVersion(Handle sql) {
        return sql.select("SELECT max(CAST(version AS integer)) FROM flyway_schema_history WHERE success")
                .mapTo(Integer.class)
                .one();
    }

    /** Makes the text of values the same on every server, and lifts limits that long work would meet. */
    static void prepareForCopy(Handle sql) throws SQLException {
        execute(sql, """
                SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
                SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex; SET LOCAL IntervalStyle = postgres;
                SET LOCAL TimeZone = UTC; SET LOCAL row_security = off""");
    }

    static CopyManager copier(Handle sql) throws SQLException {
        return sql.getConnection().unwrap(PGConnection.class).getCopyAPI();
    }

    /** Past Jdbi, which would look for parameters in names and definitions. */
    static void execute(Handle sql, String statements) throws SQLException {
        try (Statement statement = sql.getConnection().createStatement()) {
            statement.execute(statements);
        }
    }

    static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    static String quoted(Collection<String> names) {
        return names.stream().map(Catalogue::quoted).collect(Collectors.joining(", "));
    }
}
