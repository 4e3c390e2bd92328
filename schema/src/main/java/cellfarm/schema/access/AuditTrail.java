package cellfarm.schema.access;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who asked the farm to change what, and how it answered. */
public final class AuditTrail {
    /**
     * A request to change something.
     *
     * @param action the method and the route, as in {@code POST /runs/7/stop}
     * @param status of the answer; null before there is one
     */
    public record Call(
            UUID id,
            Instant at,
            Identity caller,
            String address,
            String action,
            Map<String, String> details,
            @Nullable Integer status) {
        public static Call begun(Identity caller, String address, String action) {
            return new Call(UUID.randomUUID(), Clock.SYSTEM.now(), caller, address, action, Map.of(), null);
        }

        public Call ended(Map<String, String> learnt, @Nullable Integer answer) {
            return new Call(id, at, caller, address, action, learnt, answer);
        }
    }

    private final Database database;

    public AuditTrail(Database database) {
        this.database = database;
    }

    /** Writing a call again completes its entry. */
    public void write(Call call) {
        database.jdbi()
                .useHandle(sql -> sql.createUpdate("""
                        INSERT INTO audit (call_id, called_at, token_id, address, action, details, status)
                        VALUES (?, ?, ?, ?, ?, CAST(? AS jsonb), ?)
                        ON CONFLICT (call_id) DO UPDATE SET details = excluded.details, status = excluded.status""")
                        .bind(0, call.id())
                        .bind(1, call.at())
                        .bind(2, call.caller().id())
                        .bind(3, call.address())
                        .bind(4, Stored.text(call.action()))
                        .bind(5, Stored.json(call.details()))
                        .bind(6, call.status())
                        .execute());
    }

    /** Entries below an id, newest first. An empty name or action stands for any; an action may be part of one. */
    public List<JsonNode> page(String name, String action, long belowId, int limit) {
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("""
                        SELECT to_json(entry) FROM (
                            SELECT a.id, to_char(called_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS at,
                                t.name, t.role, token_id, address, action, details, status
                            FROM audit a JOIN tokens t ON t.id = token_id
                            WHERE a.id < :below AND :name IN ('', t.name) AND strpos(action, :action) > 0
                            ORDER BY a.id DESC LIMIT :limit) entry""")
                        .bind("below", belowId)
                        .bind("name", name)
                        .bind("action", action)
                        .bind("limit", limit)
                        .map((row, context) -> Json.read(row.getString(1), JsonNode.class))
                        .list());
    }
}
