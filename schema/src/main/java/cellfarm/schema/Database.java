package cellfarm.schema;

import cellfarm.core.input.ExplainedException;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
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

    private Database(HikariDataSource pool) {
        this.pool = pool;
        jdbi = Jdbi.create(pool).installPlugin(PostgresPlugin.noUnqualifiedHstoreBindings());
        // By default an error quotes its statement's arguments: megabytes of samples, or a token's hash.
        jdbi.getConfig(StatementExceptions.class).setMessageRendering(StatementExceptions.MessageRendering.NONE);
        farmId = jdbi.withHandle(
                sql -> sql.createQuery("SELECT id FROM farm").mapTo(UUID.class).one());
    }

    /**
     * Connects and brings the schema up to date. Several processes may do so at once.
     *
     * @param url {@code postgresql://user:password@host:port/database} or {@code jdbc:postgresql://…}
     */
    public static Database open(String url) {
        DatabaseUrl address = new DatabaseUrl(url);
        try (Connection first = DriverManager.getConnection(address.jdbcUrl(), address.properties());
                Statement statement = first.createStatement()) {
            // Held until this connection closes. Flyway's own lock does not cover its look at an empty schema.
            statement.execute("SELECT pg_advisory_lock(hashtext('cellfarm migration'))");
            HikariDataSource pool = pool(address);
            try {
                migrate(pool, address);
                return new Database(pool);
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

    private static void migrate(HikariDataSource pool, DatabaseUrl address) {
        try {
            Flyway flyway = Flyway.configure().dataSource(pool).loggers("slf4j").load();
            for (MigrationInfo migration : flyway.info().applied()) {
                MigrationState state = migration.getState();
                if (state == MigrationState.FUTURE_SUCCESS || state == MigrationState.FUTURE_FAILED) {
                    throw new ExplainedException("the database at " + address.place() + " has schema version "
                            + migration.getVersion() + ", from a newer cellfarm; upgrade this program");
                }
            }
            flyway.migrate();
        } catch (FlywayException e) {
            Throwable cause = e.getCause() instanceof SQLException refusal ? refusal : e;
            throw new ExplainedException(
                    "cannot set up the database at " + address.place() + ", which must be empty or a farm's, and"
                            + " owned by this user: " + firstLine(cause),
                    e);
        }
    }

    private static String explain(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            case "28P01" -> "the user name or password is wrong";
            case "3D000" -> "the server has no database of that name; create it first";
            case "08001" -> "no server answers; check the host and port, and that PostgreSQL is running";
            default -> firstLine(failure);
        };
    }

    private static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }
}
