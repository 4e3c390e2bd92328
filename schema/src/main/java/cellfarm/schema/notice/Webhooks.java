package cellfarm.schema.notice;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The addresses that are told of notices. */
public final class Webhooks {
    private static final int MAX_WEBHOOKS = 50;

    /**
     * A webhook, and how it is doing.
     *
     * @param failed how many deliveries were given up
     * @param failure of the latest attempt at anything still undelivered
     */
    public record Webhook(
            long id,
            String url,
            List<String> kinds,
            Instant createdAt,
            long pending,
            long failed,
            @Nullable Instant deliveredAt,
            @Nullable String failure) {}

    /** What a call needs. */
    public record Target(long id, String url, String secret) {
        @Override
        public String toString() {
            return "webhook " + id;
        }
    }

    private final Database database;

    public Webhooks(Database database) {
        this.database = database;
    }

    public long add(String url, List<String> kinds, String secret) {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                                INSERT INTO webhooks (url, kinds, secret)
                                SELECT ?, ?, ? WHERE (SELECT count(*) FROM webhooks) < ? RETURNING id""", url, NoticeList.kinds(kinds), secret, MAX_WEBHOOKS)
                        .mapTo(Long.class)
                        .findOne())
                .orElseThrow(
                        () -> new BadInputException("a farm has at most " + MAX_WEBHOOKS + " webhooks; remove one"));
    }

    public void remove(long id) {
        database.jdbi().useHandle(sql -> sql.execute("DELETE FROM webhooks WHERE id = ?", id));
    }

    public List<Webhook> list() {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                                SELECT to_jsonb(w) - 'secret' || to_jsonb(d) FROM webhooks w, LATERAL (
                                    SELECT count(*) FILTER (WHERE state = 'pending') AS pending,
                                        count(*) FILTER (WHERE state = 'failed') AS failed,
                                        max(attempted_at) FILTER (WHERE state = 'delivered') AS delivered_at,
                                        (array_agg(failure ORDER BY attempted_at DESC)
                                            FILTER (WHERE failure IS NOT NULL))[1] AS failure
                                    FROM deliveries WHERE webhook_id = w.id) d
                                ORDER BY id""")
                        .map((row, context) -> Json.read(row.getString(1), Webhook.class))
                        .list());
    }

    public Optional<Target> target(long id) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT url, secret FROM webhooks WHERE id = ?", id)
                        .map((row, context) -> new Target(id, row.getString(1), row.getString(2)))
                        .findOne());
    }
}
