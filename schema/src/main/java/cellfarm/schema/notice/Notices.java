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
        ACTION,
        /** The ordinary end of one of a lot's or a campaign's runs. Told only to those who ask for it. */
        ROUTINE
    }

    private Notices() {}

    /** Part of the caller's transaction. An occasion, such as {@code campaign/3/finished}, is told once. */
    public static void raise(Handle sql, Kind kind, String occasion, String message, Map<String, ?> details) {
        // Chores raise an occasion for as long as it lasts. Looking first keeps that from using up numbers.
        sql.execute("""
                INSERT INTO notices (occasion, kind, message, details)
                SELECT told, ?, ?, CAST(? AS jsonb) FROM CAST(? AS text) told
                WHERE NOT EXISTS (SELECT FROM notices WHERE occasion = told)
                ON CONFLICT (occasion) DO NOTHING""", Json.nameOf(kind), Stored.text(message), Stored.json(details), Stored.text(occasion));
    }

    /** The cause is gone, so the notice needs nobody any more. Harmless when there is none. */
    public static void close(Handle sql, String occasion) {
        sql.execute(
                "UPDATE notices SET closed_at = now() WHERE occasion = ? AND closed_at IS NULL", Stored.text(occasion));
    }

    /** Makes the run's ordinary end a {@link Kind#ROUTINE} notice. A trip or a failure is told as ever. */
    public static void routine(Handle sql, long runId) {
        sql.execute("UPDATE runs SET routine = true WHERE id = ?", runId);
    }
}
