package cellfarm.schema.storage;

import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Database;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jdbi.v3.core.Handle;

/** Loads a backup under the schema that it was made with, and then migrates, as its farm would have been. */
public final class Restore {
    /**
     * What was done.
     *
     * @param skippedTables people's own tables, which no migration makes
     */
    public record Outcome(Manifest backup, List<String> skippedTables, Aftermath.Changes changes) {}

    /** The statements that take a foreign key off and put it back. */
    private record ForeignKey(String drop, String add) {}

    private final BackupFile backup;
    private final List<String> skippedTables = new ArrayList<>();

    private Restore(BackupFile backup) {
        this.backup = backup;
    }

    /** It is a move if the farm has not run since the backup was made. */
    public static Outcome into(String databaseUrl, Path file, boolean isMove) {
        try (BackupFile backup = BackupFile.open(file)) {
            Restore restore = new Restore(backup);
            Manifest manifest = backup.manifest();
            AtomicReference<Aftermath.Changes> changes = new AtomicReference<>();
            try (Database database = Database.rebuild(
                    databaseUrl,
                    manifest.schemaVersion(),
                    restore::load,
                    sql -> changes.set(Aftermath.settle(sql, manifest.takenAt(), isMove)))) {
                // Without statistics, the first queries would be planned as for empty tables.
                database.jdbi().useHandle(sql -> sql.execute("ANALYZE"));
            }
            return new Outcome(manifest, restore.skippedTables, Objects.requireNonNull(changes.get()));
        }
    }

    /** Needs only the rights of the database's owner. Putting the foreign keys back tests every one. */
    private void load(Handle sql) {
        try {
            Catalogue.prepareForCopy(sql);
            Map<String, List<String>> tables = Catalogue.tables(sql);
            List<ForeignKey> keys = foreignKeys(sql);
            for (ForeignKey key : keys) {
                Catalogue.execute(sql, key.drop());
            }
            Catalogue.execute(sql, "TRUNCATE " + Catalogue.quoted(tables.keySet()));
            for (Manifest.Table table : backup.manifest().tables()) {
                if (tables.containsKey(table.name())) {
                    load(sql, table);
                } else {
                    skippedTables.add(table.name());
                }
            }
            for (ForeignKey key : keys) {
                Catalogue.execute(sql, key.add());
            }
            backup.manifest()
                    .sequences()
                    .forEach((name, value) ->
                            sql.execute("SELECT setval(to_regclass(?), ?)", Catalogue.quoted(name), value));
        } catch (SQLException e) {
            throw new ExplainedException(
                    "the database refuses the backup, and is left empty: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    private void load(Handle sql, Manifest.Table table) throws SQLException {
        String name = Catalogue.quoted(table.name());
        Catalogue.execute(sql, "ALTER TABLE " + name + " DISABLE TRIGGER USER");
        backup.read(
                table,
                text -> Catalogue.copier(sql)
                        .copyIn("COPY " + name + " (" + Catalogue.quoted(table.columns()) + ") FROM STDIN", text));
        Catalogue.execute(sql, "ALTER TABLE " + name + " ENABLE TRIGGER USER");
    }

    private static List<ForeignKey> foreignKeys(Handle sql) {
        return sql.select("""
                        SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', CAST(conrelid AS regclass), conname),
                            format('ALTER TABLE %s ADD CONSTRAINT %I %s', CAST(conrelid AS regclass), conname, pg_get_constraintdef(oid))
                        FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND connamespace =
                        """ + Catalogue.HERE)
                .map((row, context) -> new ForeignKey(row.getString(1), row.getString(2)))
                .list();
    }
}
