package cellfarm.schema.notice;

import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Each notice on its way to each webhook that wants it. A trigger adds them. Times are the database's. */
public final class Deliveries {
    /** With the waits below, about three days: a long weekend. */
    private static final int MAX_ATTEMPTS = 82;

    private static final Duration FIRST_WAIT = Duration.ofSeconds(5);
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);

    /** {@code dueAt} is null unless it is pending. */
    public record Delivery(
            long id,
            long noticeId,
            String message,
            String state,
            int attempts,
            @Nullable Instant attemptedAt,
            @Nullable Instant dueAt,
            @Nullable String failure) {}

    /** A try at one delivery, numbered from 1. */
    public record Attempt(long deliveryId, long noticeId, int number) {}

    private final Database database;

    public Deliveries(Database database) {
        this.database = database;
    }

    public List<Long> dueWebhooks() {
        return database.jdbi()
                .withHandle(sql -> sql.select(
                                "SELECT DISTINCT webhook_id FROM deliveries WHERE state = 'pending' AND due_at <= now()")
                        .mapTo(Long.class)
                        .list());
    }

    /**
     * Takes a due delivery for a minute, after which it is due again unless it has been settled. Trips go first, and
     * new notices before those that have failed, so that neither a backlog nor one that is refused delays the rest.
     */
    public Optional<Attempt> take(long webhookId) {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                                UPDATE deliveries SET attempts = attempts + 1, attempted_at = now(),
                                    due_at = now() + interval '1 minute'
                                WHERE id = (SELECT d.id FROM deliveries d JOIN notices n ON n.id = notice_id
                                    WHERE webhook_id = ? AND state = 'pending' AND due_at <= now()
                                    ORDER BY kind <> 'trip', attempts > 0, due_at, d.id
                                    LIMIT 1 FOR UPDATE OF d SKIP LOCKED)
                                RETURNING id, notice_id, attempts""", webhookId)
                        .map((row, context) -> new Attempt(row.getLong(1), row.getLong(2), row.getInt(3)))
                        .findOne());
    }

    public void succeed(Attempt attempt) {
        database.jdbi()
                .useHandle(sql -> sql.execute(
                        "UPDATE deliveries SET state = 'delivered', failure = NULL WHERE id = ?",
                        attempt.deliveryId()));
    }

    public void fail(Attempt attempt, String failure) {
        long waitS = Math.min(LONGEST_WAIT.toSeconds(), FIRST_WAIT.toSeconds() << Math.min(20, attempt.number() - 1));
        database.jdbi()
                .useHandle(sql -> sql.execute(
                        """
                        UPDATE deliveries SET state = ?, failure = ?, due_at = now() + ? * interval '1 second'
                        WHERE id = ? AND attempts = ? AND state = 'pending'""",
                        attempt.number() < MAX_ATTEMPTS ? "pending" : "failed",
                        Stored.text(failure),
                        waitS,
                        attempt.deliveryId(),
                        attempt.number()));
    }

    /** Everything undelivered starts afresh. */
    public void retry(long webhookId) {
        database.jdbi().useHandle(sql -> sql.execute("""
                UPDATE deliveries SET state = 'pending', attempts = 0, due_at = now()
                WHERE webhook_id = ? AND state <> 'delivered'""", webhookId));
    }

    /** The newest first. */
    public List<Delivery> page(long webhookId, long beforeId, int limit) {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                                SELECT to_jsonb(d) || jsonb_build_object('message', message,
                                    'due_at', CASE state WHEN 'pending' THEN due_at END)
                                FROM deliveries d JOIN notices n ON n.id = notice_id
                                WHERE webhook_id = ? AND d.id < ? ORDER BY d.id DESC LIMIT ?""", webhookId, beforeId, limit)
                        .map((row, context) -> Json.read(row.getString(1), Delivery.class))
                        .list());
    }
}
