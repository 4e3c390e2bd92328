package cellfarm.schema.queue;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/** Cell types, cells, and the channel each cell is on. Every refusal is a {@link BadInputException}. */
public final class Cells {
    private static final int MAX_ID_LENGTH = 128;
    /** An id names the cell's exported files, so it holds nothing that a path gives a meaning. */
    private static final Pattern ID = Pattern.compile("[\\p{L}\\p{N}][^\\p{C}/\\\\]*(?<! )");

    private final Database database;

    public Cells(Database database) {
        this.database = database;
    }

    /** Adds or replaces a type of the user's own. Runs already submitted keep the old figures. */
    public void storeType(CellType type) {
        if (CellTypes.builtIn(type.name())
                .filter(builtIn -> !builtIn.equals(type))
                .isPresent()) {
            throw new BadInputException(type.name() + " is a built-in cell type; give yours another name");
        }
        database.jdbi().useHandle(sql -> putType(sql, type));
    }

    public Optional<CellType> findType(String name) {
        return database.jdbi().withHandle(sql -> findType(sql, name));
    }

    /** Built-in and stored, by name. */
    public List<CellType> listTypes() {
        return database.jdbi()
                .withHandle(sql -> typeNames(sql).stream()
                        .flatMap(name -> findType(sql, name).stream())
                        .toList());
    }

    /** Empty when there is no such cell. */
    public Optional<CellType> typeOf(String cellId) {
        return database.jdbi().withHandle(sql -> typeName(sql, cellId).flatMap(name -> findType(sql, name)));
    }

    /** Repeating it is harmless. A cell's type can be corrected until its first run is submitted. */
    public void register(String cellId, String typeName) {
        RackTables.change(database, sql -> register(sql, cellId, typeName));
    }

    /** Takes the cell off any other channel, and any other cell off this one. */
    public void load(String cellId, String channel) {
        RackTables.change(database, sql -> {
            RackTables.requireCell(sql, cellId);
            requireChannel(sql, channel);
            load(sql, cellId, channel);
        });
    }

    public void unload(String channel) {
        RackTables.change(database, sql -> {
            requireChannel(sql, channel);
            unload(sql, channel);
        });
    }

    public static void register(Handle sql, String cellId, String typeName) {
        if (cellId.length() > MAX_ID_LENGTH || !ID.matcher(cellId).matches()) {
            throw new BadInputException("a cell's id starts with a letter or digit, has at most " + MAX_ID_LENGTH
                    + " characters, and has no slash, control character or space at its end");
        }
        CellType type = findType(sql, typeName)
                .orElseThrow(() -> new BadInputException("cell " + cellId + " has the unknown type " + typeName
                        + "; the known types are " + String.join(", ", typeNames(sql))));
        String before = typeName(sql, cellId).orElse(type.name());
        if (!before.equals(type.name())
                && RackTables.exists(sql, "SELECT 1 FROM runs WHERE cell_id = ? LIMIT 1", cellId)) {
            throw new BadInputException("cell " + cellId + " has runs as a " + before + ", so it cannot become a "
                    + typeName + "; give the new cell another id");
        }
        if (CellTypes.builtIn(typeName).isPresent()) {
            putType(sql, type);
        }
        sql.execute("""
                INSERT INTO cells (id, cell_type) VALUES (?, ?)
                ON CONFLICT (id) DO UPDATE SET cell_type = excluded.cell_type WHERE cells.cell_type <> excluded.cell_type""", cellId, type.name());
    }

    public static void load(Handle sql, String cellId, String channel) {
        if (RackTables.cellOn(sql, channel).equals(Optional.of(cellId))) {
            return;
        }
        unload(sql, channel);
        sql.select("SELECT name FROM channels WHERE cell_id = ?", cellId)
                .mapTo(String.class)
                .findOne()
                .ifPresent(other -> unload(sql, other));
        sql.execute("UPDATE channels SET cell_id = ? WHERE name = ?", cellId, channel);
    }

    public static void unload(Handle sql, String channel) {
        RackTables.activeRunOn(sql, channel).ifPresent(runId -> {
            throw new BadInputException("channel " + channel + " must keep cell "
                    + RackTables.cellOn(sql, channel).orElse("") + " while run " + runId
                    + " is active; stop the run or let it finish");
        });
        sql.execute("UPDATE channels SET cell_id = NULL WHERE name = ?", channel);
    }

    private static void requireChannel(Handle sql, String channel) {
        if (!RackTables.exists(sql, "SELECT 1 FROM channels WHERE name = ?", Stored.text(channel))) {
            throw new BadInputException("there is no channel " + channel + "; one appears when its agent connects");
        }
    }

    /** An unchanged row is left alone: each rewrite in a transaction would slow the next. */
    private static void putType(Handle sql, CellType type) {
        sql.execute("""
                INSERT INTO cell_types (name, definition) VALUES (?, CAST(? AS jsonb))
                ON CONFLICT (name) DO UPDATE SET definition = excluded.definition
                WHERE cell_types.definition <> excluded.definition""", Stored.text(type.name()), Stored.json(type));
    }

    private static Optional<CellType> findType(Handle sql, String name) {
        return CellTypes.builtIn(name)
                .or(() -> sql.select("SELECT definition FROM cell_types WHERE name = ?", Stored.text(name))
                        .mapTo(String.class)
                        .findOne()
                        .map(json -> Json.read(json, CellType.class)));
    }

    private static Optional<String> typeName(Handle sql, String cellId) {
        return sql.select("SELECT cell_type FROM cells WHERE id = ?", Stored.text(cellId))
                .mapTo(String.class)
                .findOne();
    }

    private static List<String> typeNames(Handle sql) {
        List<String> stored =
                sql.select("SELECT name FROM cell_types").mapTo(String.class).list();
        return Stream.concat(CellTypes.builtInNames().stream(), stored.stream())
                .distinct()
                .sorted()
                .toList();
    }
}
