package cellfarm.schema.queue;

import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;

/** {@link Mailbox} as rows of {@code commands}. */
public final class StoredMailbox implements Mailbox {
    private final Jdbi jdbi;

    public StoredMailbox(Database database) {
        this.jdbi = database.jdbi();
    }

    @Override
    public long nowMicros() {
        return jdbi.withHandle(sql -> sql.select("SELECT CAST(extract(epoch FROM now()) * 1e6 AS bigint)")
                .mapTo(Long.class)
                .one());
    }

    @Override
    public Optional<Long> post(String channel, Command.Kind kind, long runId, long expiresMicros) {
        return jdbi.withHandle(sql -> sql.select("""
                        INSERT INTO commands (channel, kind, run_id, expires_at)
                        SELECT c.name, ?, ?, to_timestamp(? / 1e6) FROM channels c JOIN live_nodes n ON n.id = c.node_id
                        WHERE c.name = ? RETURNING id""", Json.nameOf(kind), runId, expiresMicros, Stored.text(channel))
                .mapTo(Long.class)
                .findOne());
    }

    @Override
    public List<Posted> take(UUID node) {
        return jdbi.withHandle(sql -> sql.select("""
                        WITH mine AS (
                            UPDATE commands SET taken = true
                            WHERE NOT taken AND expires_at > now() AND channel IN (SELECT name FROM channels WHERE node_id = ?)
                            RETURNING *, CAST(extract(epoch FROM expires_at - now()) * 1e6 AS bigint) AS left_us)
                        SELECT * FROM mine ORDER BY id""", node)
                .map((row, context) -> new Posted(
                        row.getLong("id"),
                        row.getString("channel"),
                        Stored.constant(Command.Kind.class, row.getString("kind")),
                        row.getLong("run_id"),
                        row.getLong("left_us")))
                .list());
    }

    @Override
    public void answer(long id, Reply reply) {
        jdbi.useHandle(sql -> sql.execute(
                "UPDATE commands SET accepted = ?, reason = ? WHERE id = ?",
                reply.accepted(),
                Stored.text(reply.reason()),
                id));
    }

    @Override
    public Optional<Reply> answerTo(long id) {
        return jdbi.withHandle(
                sql -> sql.select("SELECT accepted, reason FROM commands WHERE id = ? AND accepted IS NOT NULL", id)
                        .map((row, context) -> new Reply(id, row.getBoolean("accepted"), row.getString("reason")))
                        .findOne());
    }
}
