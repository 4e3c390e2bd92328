package cellfarm.schema.access;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Secrets for the API and the MQTT endpoint. They are too random to guess, so a plain hash keeps them safe. */
public final class Tokens {
    private static final int SECRET_BYTES = 24;
    private static final Pattern PERSON = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} .@'_-]{0,63}");
    private static final SecureRandom RANDOM = new SecureRandom();

    /** A token without its secret. A revoked one is kept, since the audit trail names it. */
    public record Listed(
            long id,
            String name,
            Role role,
            List<String> channels,
            Instant createdAt,
            @Nullable Instant revokedAt) {}

    private final Database database;

    public Tokens(Database database) {
        this.database = database;
    }

    public String create(String name, Role role) {
        return create(name, role, List.of());
    }

    /** Returns the secret, which cannot be read again. An agent's token bears the agent's name. */
    public String create(String name, Role role, List<String> channels) {
        check(name, role, channels);
        byte[] random = new byte[SECRET_BYTES];
        RANDOM.nextBytes(random);
        String secret = HexFormat.of().formatHex(random);
        database.jdbi()
                .useHandle(
                        sql -> sql.createUpdate("INSERT INTO tokens (name, role, sha256, channels) VALUES (?, ?, ?, ?)")
                                .bind(0, name)
                                .bind(1, Json.nameOf(role))
                                .bind(2, Stored.sha256(secret))
                                .bindArray(3, String.class, channels)
                                .execute());
        return secret;
    }

    /** Empty for a secret that is unknown or revoked. */
    public Optional<Identity> identify(String secret) {
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("SELECT * FROM tokens WHERE sha256 = ? AND revoked_at IS NULL")
                        .bind(0, Stored.sha256(secret))
                        .map((row, context) -> identity(row))
                        .findOne());
    }

    /** Oldest first. */
    public List<Listed> list() {
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("SELECT to_jsonb(t) - 'sha256' FROM tokens t ORDER BY id")
                        .map((row, context) -> Json.read(row.getString(1), Listed.class))
                        .list());
    }

    /** False when there is no such token. Repeating it is harmless. */
    public boolean revoke(long id) {
        return database.jdbi()
                .withHandle(sql ->
                        sql.execute("UPDATE tokens SET revoked_at = coalesce(revoked_at, now()) WHERE id = ?", id) > 0);
    }

    /** Why the agent may not speak for all of these channels; empty when it may. */
    public Optional<String> objection(Identity agent, List<String> channels) {
        if (!agent.channels().isEmpty()) {
            return channels.stream()
                    .filter(channel -> !agent.channels().contains(channel))
                    .findFirst()
                    .map(channel -> "this agent's token does not list channel " + channel
                            + "; make one that does with 'cellfarm token create --rack FILE'");
        }
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("""
                        SELECT 'channel ' || wanted || ' belongs to agent ' || t.name
                        FROM unnest(:channels) wanted
                        LEFT JOIN channels c ON c.name = wanted
                        JOIN tokens t ON t.name = c.agent OR wanted = ANY (t.channels)
                        WHERE t.role = 'agent' AND t.revoked_at IS NULL AND t.name <> :agent
                        LIMIT 1""")
                        .bindArray(
                                "channels",
                                String.class,
                                channels.stream().map(Stored::text).toList())
                        .bind("agent", agent.name())
                        .mapTo(String.class)
                        .findOne())
                .map(owner -> owner + "; give this channel another name, or revoke that agent's token");
    }

    Map<String, Identity> validByHash() {
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("SELECT * FROM tokens WHERE revoked_at IS NULL")
                        .map((row, context) ->
                                Map.entry(HexFormat.of().formatHex(row.getBytes("sha256")), identity(row)))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static Identity identity(ResultSet row) throws SQLException {
        return new Identity(
                row.getLong("id"),
                row.getString("name"),
                Stored.constant(Role.class, row.getString("role")),
                List.of((String[]) row.getArray("channels").getArray()));
    }

    private static void check(String name, Role role, List<String> channels) {
        if (role != Role.AGENT) {
            if (!PERSON.matcher(name).matches()) {
                throw new BadInputException("a token's name has 1 to 64 letters, digits, spaces and . @ ' _ -");
            }
            if (!channels.isEmpty()) {
                throw new BadInputException("only an agent's token lists channels; leave them out");
            }
        } else if (channels.size() > Hello.MOST_CHANNELS) {
            throw new BadInputException("an agent has at most " + Hello.MOST_CHANNELS + " channels");
        } else if (!Stream.concat(Stream.of(name), channels.stream()).allMatch(Topic.NAME.asMatchPredicate())) {
            throw new BadInputException(
                    "the names of agents and channels have 1 to 64 ASCII letters, digits and . _ -, as in the rack file");
        }
    }
}
