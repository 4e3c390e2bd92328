package cellfarm.schema.queue;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import cellfarm.schema.Brief;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.HandleConsumer;

/** What every change to the rack's layout shares. */
public final class RackTables {
    /** A run in these states holds its cell and its channel. */
    public static final String ACTIVE = "state IN ('assigned', 'running', 'paused')";

    private RackTables() {}

    /** Moves and assignments are rare and short, so they take turns: no cell moves between a check and a start. */
    public static <T> T decide(Database database, HandleCallback<T, RuntimeException> change) {
        return Brief.transaction(database.jdbi(), sql -> {
            sql.execute("SELECT pg_advisory_xact_lock(hashtext('cellfarm rack'))");
            return change.withHandle(sql);
        });
    }

    public static void change(Database database, HandleConsumer<RuntimeException> change) {
        decide(database, change.asCallback());
    }

    /** The condition that a run's state allows this next one. */
    static String canBecome(RunState next) {
        return Arrays.stream(RunState.values())
                .filter(state -> state.canBecome(next))
                .map(Json::nameOf)
                .collect(Collectors.joining("', '", "state IN ('", "')"));
    }

    public static Optional<Long> activeRunOn(Handle sql, String channel) {
        return sql.select("SELECT id FROM runs WHERE channel = ? AND " + ACTIVE, channel)
                .mapTo(Long.class)
                .findOne();
    }

    public static Optional<String> cellOn(Handle sql, String channel) {
        return sql.select("SELECT cell_id FROM channels WHERE name = ?", channel)
                .mapTo(String.class)
                .findOne();
    }

    static void requireCell(Handle sql, String cellId) {
        if (!exists(sql, "SELECT 1 FROM cells WHERE id = ?", Stored.text(cellId))) {
            throw new BadInputException("there is no cell " + cellId + "; register it first");
        }
    }

    static boolean exists(Handle sql, String query, Object... arguments) {
        return sql.select(query, arguments).mapTo(Integer.class).findFirst().isPresent();
    }
}
