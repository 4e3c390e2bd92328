package cellfarm.schema.notice;

import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import java.util.Map;
import org.jdbi.v3.core.Handle;

/** What people should hear of. */
public final class Notices {
    /** Why it is told. */
    public enum Kind {
        TRIP,
        FINISH,
        ACTION
    }

    private Notices() {}

    /** Part of the caller's transaction. An occasion, such as {@code campaign/3/finished}, is told once. */
    public static void raise(Handle sql, Kind kind, String occasion, String message, Map<String, ?> details) {
        sql.execute("""
                INSERT INTO notices (occasion, kind, message, details) VALUES (?, ?, ?, CAST(? AS jsonb))
                ON CONFLICT (occasion) DO NOTHING""", Stored.text(occasion), Json.nameOf(kind), Stored.text(message), Stored.json(details));
    }
}
