package cellfarm.schema.queue;

import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Makes a request that is sent again, to any orchestrator, do its work once. */
public final class Submissions {
    /** A caller's name for one request, and that request as anything that turns into JSON. */
    public record Key(long tokenId, String text, Object request) {}

    /** The key belongs to a different request. */
    public static final class KeyReused extends RuntimeException {
        private static final long serialVersionUID = 1L;

        KeyReused() {
            super("this Idempotency-Key was used for a different request; make a new one for each submission");
        }
    }

    /** Of jsonb's own text, in which fields have one order. */
    private static final String HASH = "sha256(convert_to(CAST(CAST(? AS jsonb) AS text), 'UTF8'))";

    private final Database database;

    public Submissions(Database database) {
        this.database = database;
    }

    /** The receipt of a request that has been carried out. */
    public Optional<JsonNode> receipt(@Nullable Key key) {
        return key == null ? Optional.empty() : database.jdbi().withHandle(sql -> receipt(sql, key));
    }

    /** Does the work and keeps its receipt in one transaction of {@link RackTables}, unless the key has a receipt. */
    public JsonNode once(@Nullable Key key, Function<Handle, Object> work) {
        return RackTables.decide(
                database,
                sql -> Optional.ofNullable(key)
                        .flatMap(known -> receipt(sql, known))
                        .orElseGet(() -> {
                            JsonNode receipt = Json.MAPPER.valueToTree(work.apply(sql));
                            if (key != null) {
                                sql.execute("DELETE FROM submissions WHERE created_at < now() - interval '30 days'");
                                sql.execute(
                                        "INSERT INTO submissions VALUES (?, ?, " + HASH + ", CAST(? AS jsonb))",
                                        key.tokenId(),
                                        Stored.text(key.text()),
                                        Stored.json(key.request()),
                                        Stored.json(receipt));
                            }
                            return receipt;
                        }));
    }

    /** Notes how long a run's dry run took, from which its time left is told. */
    public static void expect(Handle sql, long runId, double durationS) {
        sql.execute("UPDATE runs SET expected_duration_s = ? WHERE id = ?", durationS, runId);
    }

    private static Optional<JsonNode> receipt(Handle sql, Key key) {
        return sql.select(
                        "SELECT receipt, request_sha256 = " + HASH
                                + " FROM submissions WHERE token_id = ? AND idempotency_key = ?",
                        Stored.json(key.request()),
                        key.tokenId(),
                        Stored.text(key.text()))
                .map((row, context) -> {
                    if (!row.getBoolean(2)) {
                        throw new KeyReused();
                    }
                    return Json.read(row.getString(1), JsonNode.class);
                })
                .findOne();
    }
}
