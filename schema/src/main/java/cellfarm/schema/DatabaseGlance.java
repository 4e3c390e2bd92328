package cellfarm.schema;

import cellfarm.core.input.ExplainedException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * What a database says of itself. Looking changes nothing, so it is safe beside a farm of another version.
 *
 * @param aheadBy how far its clock is ahead of this computer's
 * @param durable whether a commit survives a power cut
 * @param schemaVersion 0 before a farm has used it
 * @param newer whether a newer cellfarm has migrated it
 */
public record DatabaseGlance(
        String place, String serverVersion, Duration aheadBy, boolean durable, int schemaVersion, boolean newer) {
    /** Throws {@link ExplainedException} when it cannot be reached. */
    public static DatabaseGlance at(String url) {
        DatabaseUrl address = new DatabaseUrl(url);
        try (Connection connection = DriverManager.getConnection(address.jdbcUrl(), address.properties());
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT current_setting('server_version'), clock_timestamp(), current_setting('fsync') = 'on'")) {
            row.next();
            Duration aheadBy =
                    Duration.between(Instant.now(), row.getTimestamp(2).toInstant());
            PGSimpleDataSource source = new PGSimpleDataSource();
            source.setURL(address.jdbcUrl());
            for (String name : address.properties().stringPropertyNames()) {
                source.setProperty(name, address.properties().getProperty(name));
            }
            MigrationInfo last = Flyway.configure()
                    .dataSource(source)
                    .loggers("slf4j")
                    .load()
                    .info()
                    .current();
            return new DatabaseGlance(
                    address.place(),
                    row.getString(1),
                    aheadBy,
                    row.getBoolean(3),
                    last == null ? 0 : last.getVersion().getMajor().intValue(),
                    last != null && last.getState() == MigrationState.FUTURE_SUCCESS);
        } catch (SQLException | FlywayException e) {
            throw new ExplainedException(
                    "cannot use the database at " + address.place() + ": "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }
}
