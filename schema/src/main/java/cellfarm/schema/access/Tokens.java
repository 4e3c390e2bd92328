package cellfarm.schema.access;

import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;

/** Secrets for the API and the MQTT endpoint. They are too random to guess, so a plain hash keeps them safe. */
public final class Tokens {
    private static final int SECRET_BYTES = 24;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Database database;

    public Tokens(Database database) {
        this.database = database;
    }

    /** Returns the secret, which cannot be read again. */
    public String create(String name, Role role) {
        byte[] random = new byte[SECRET_BYTES];
        RANDOM.nextBytes(random);
        String secret = HexFormat.of().formatHex(random);
        database.jdbi()
                .useHandle(sql -> sql.execute(
                        "INSERT INTO tokens (name, role, sha256) VALUES (?, ?, ?)",
                        Stored.text(name),
                        Json.nameOf(role),
                        Stored.sha256(secret)));
        return secret;
    }

    public Optional<Identity> identify(String secret) {
        return database.jdbi()
                .withHandle(sql -> sql.createQuery("SELECT name, role FROM tokens WHERE sha256 = ?")
                        .bind(0, Stored.sha256(secret))
                        .map((row, context) ->
                                new Identity(row.getString("name"), Stored.constant(Role.class, row.getString("role"))))
                        .findOne());
    }
}
