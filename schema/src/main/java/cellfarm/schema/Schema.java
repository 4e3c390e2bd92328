package cellfarm.schema;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.sql.SQLException;
import java.util.Arrays;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jdbi.v3.core.HandleConsumer;
import org.jdbi.v3.core.Jdbi;

/** A database's tables, and their way from one version to the next. The caller holds the migration lock. */
final class Schema {
    /** An empty namespace that exists from the first step of a restore to the last. */
    private static final String RESTORING = "cellfarm_restoring";

    private final DataSource pool;
    private final Jdbi jdbi;
    private final String place;

    Schema(DataSource pool, Jdbi jdbi, String place) {
        this.pool = pool;
        this.jdbi = jdbi;
        this.place = place;
    }

    void migrate() {
        explained(() -> {
            Flyway flyway = flyway().load();
            requireKnown(flyway);
            flyway.migrate();
        });
    }

    void requireFarm() {
        explained(() -> requireKnown(flyway().load()));
        if (!holds("SELECT to_regclass('farm') IS NOT NULL")) {
            throw new BadInputException("the database at " + place + " holds no farm; is it the right one?");
        }
    }

    void rebuild(int version, HandleConsumer<RuntimeException> load, HandleConsumer<RuntimeException> finish) {
        if (isRestoring()) {
            empty();
        }
        if (holds("""
                SELECT EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid)
                    OR EXISTS (SELECT FROM pg_proc WHERE pronamespace = n.oid)
                FROM (SELECT (SELECT oid FROM pg_namespace WHERE nspname = current_schema())) n (oid)""")) {
            throw new BadInputException("the database at " + place + " is not empty, and a restore replaces nothing;"
                    + " name a new database, or for the embedded one a --data folder without postgres/");
        }
        explained(() -> requireMigration(version));
        jdbi.useHandle(sql -> sql.execute("CREATE SCHEMA " + RESTORING));
        try {
            explained(() -> flyway().target(Integer.toString(version)).load().migrate());
            jdbi.useTransaction(load);
            explained(() -> flyway().load().migrate());
            jdbi.useTransaction(sql -> {
                finish.useHandle(sql);
                sql.execute("DROP SCHEMA " + RESTORING);
            });
        } catch (RuntimeException e) {
            try {
                empty();
            } catch (RuntimeException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
    }

    private void requireMigration(int version) {
        if (Arrays.stream(flyway().load().info().pending())
                .noneMatch(migration -> migration.getVersion().getVersion().equals(Integer.toString(version)))) {
            throw new BadInputException(
                    "the backup has schema version " + version + ", from a newer cellfarm; upgrade this program");
        }
    }

    /** Only for a database that a restore found empty. */
    private void empty() {
        explained(() -> flyway().cleanDisabled(false).load().clean());
        jdbi.useHandle(sql -> sql.execute("DROP SCHEMA " + RESTORING));
    }

    private void requireKnown(Flyway flyway) {
        if (isRestoring()) {
            throw new ExplainedException(
                    "a restore into the database at " + place + " was cut short; run 'cellfarm restore' again");
        }
        for (MigrationInfo migration : flyway.info().applied()) {
            MigrationState state = migration.getState();
            if (state == MigrationState.FUTURE_SUCCESS || state == MigrationState.FUTURE_FAILED) {
                throw new ExplainedException("the database at " + place + " has schema version "
                        + migration.getVersion() + ", from a newer cellfarm; upgrade this program");
            }
        }
    }

    private boolean isRestoring() {
        return holds("SELECT to_regnamespace('" + RESTORING + "') IS NOT NULL");
    }

    private boolean holds(String query) {
        return jdbi.withHandle(sql -> sql.select(query).mapTo(Boolean.class).one());
    }

    private FluentConfiguration flyway() {
        return Flyway.configure().dataSource(pool).loggers("slf4j");
    }

    private void explained(Runnable work) {
        try {
            work.run();
        } catch (FlywayException e) {
            Throwable cause = e.getCause() instanceof SQLException refusal ? refusal : e;
            throw new ExplainedException(
                    "cannot set up the database at " + place + ", which must be empty or a farm's, and"
                            + " owned by this user: " + Database.firstLine(cause),
                    e);
        }
    }
}
