package cellfarm.schema;

import cellfarm.core.input.ExplainedException;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.function.Consumer;
import org.jdbi.v3.core.HandleConsumer;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementExceptions;
import org.jdbi.v3.postgres.PostgresPlugin;

/** A pool of connections to one farm's database. Safe for any number of threads. */
public final class Database implements AutoCloseable {
    private static final int CONNECTIONS = 10;
    private static final int CONNECTION_WAIT_MILLIS = 10_000;

    private final HikariDataSource pool;
    private final Jdbi jdbi;
    private final UUID farmId;

    private Database(HikariDataSource pool, Jdbi jdbi) {
        this.pool = pool;
        this.jdbi = jdbi;
        farmId = jdbi.withHandle(
                sql -> sql.createQuery("SELECT id FROM farm").mapTo(UUID.class).one());
    }

    /**
     * Connects and brings the schema up to date. Several processes may do so at once.
     *
     * @param url {@code postgresql://user:password@host:port/database} or {@code jdbc:postgresql://…}
     */
    public static Database open(String url) {
        return open(url, Schema::migrate);
    }

    /** Connects to a farm of this release or an earlier one, and leaves its schema as it is. */
    public static Database openUnchanged(String url) {
        return open(url, Schema::requireFarm);
    }

    /**
     * Fills an empty database, wholly or not at all. If the process dies meanwhile, no farm starts on what is left.
     *
     * @param load puts in the rows, under the schema of that version
     * @param finish follows once the schema is up to date
     */
    public static Database rebuild(
            String url,
            int schemaVersion,
            HandleConsumer<RuntimeException> load,
            HandleConsumer<RuntimeException> finish) {
        return open(url, schema -> schema.rebuild(schemaVersion, load, finish));
    }

    private static Database open(String url, Consumer<Schema> prepare) {
        DatabaseUrl address = new DatabaseUrl(url);
        try (Connection first = DriverManager.getConnection(address.jdbcUrl(), address.properties());
                Statement statement = first.createStatement()) {
            // Held until this connection closes. Flyway's own lock does not cover its look at an empty schema.
            statement.execute("SELECT pg_advisory_lock(hashtext('cellfarm migration'))");
            HikariDataSource pool = pool(address);
            try {
                Jdbi jdbi = Jdbi.create(pool).installPlugin(PostgresPlugin.noUnqualifiedHstoreBindings());
                // By default an error quotes its statement's arguments: megabytes of samples, or a token's hash.
                jdbi.getConfig(StatementExceptions.class)
                        .setMessageRendering(StatementExceptions.MessageRendering.NONE);
                prepare.accept(new Schema(pool, jdbi, address.place()));
                return new Database(pool, jdbi);
            } catch (RuntimeException e) {
                pool.close();
                throw e;
            }
        } catch (SQLException e) {
            throw new ExplainedException("cannot use the database at " + address.place() + ": " + explain(e), e);
        }
    }

    public Jdbi jdbi() {
        return jdbi;
    }

    /** Tells this farm from every other. */
    public UUID farmId() {
        return farmId;
    }

    @Override
    public void close() {
        pool.close();
    }

    private static HikariDataSource pool(DatabaseUrl address) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(address.jdbcUrl());
        config.setDataSourceProperties(address.properties());
        config.setMaximumPoolSize(CONNECTIONS);
        config.setMinimumIdle(1);
        config.setConnectionTimeout(CONNECTION_WAIT_MILLIS);
        config.setInitializationFailTimeout(-1);
        // Agents drop what is acknowledged, so a commit must be on disk whatever the server's default is.
        config.setConnectionInitSql("SET synchronous_commit = on");
        return new HikariDataSource(config);
    }

    private static String explain(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            case "28P01" -> "the user name or password is wrong";
            case "3D000" -> "the server has no database of that name; create it first";
            case "08001" -> "no server answers; check the host and port, and that PostgreSQL is running";
            default -> firstLine(failure);
        };
    }

    static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }
}
