package cellfarm.cli.storage;

import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.farm.ServingCommand;
import cellfarm.cli.setup.Settings;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Database;
import cellfarm.schema.embedded.EmbeddedPostgres;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jdbi.v3.core.JdbiException;
import picocli.CommandLine.Option;

/** A command that works on a farm's database itself, whether or not the farm is running. */
abstract class DatabaseCommand extends ServingCommand {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The farm's folder (default: ./cellfarm-data), unless CELLFARM_DB_URL names its database.")
    Path data = Path.of(DataFolder.DEFAULT);

    /** Returns the exit status. */
    abstract int work(Lifecycle lifecycle);

    @Override
    protected final int serve(Lifecycle lifecycle) {
        try {
            return work(lifecycle);
        } catch (JdbiException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new ExplainedException(
                    "the database failed, and what was unfinished is undone: "
                            + String.valueOf(cause.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse(""),
                    e);
        }
    }

    /** Connects, and brings the schema up to date. */
    Database database(Lifecycle lifecycle) {
        return database(lifecycle, Database::open);
    }

    /** A stopped farm's embedded server runs for as long as the command does. */
    Database database(Lifecycle lifecycle, Function<String, Database> opener) {
        Optional<String> outside = Settings.find(Parts.DATABASE_VARIABLE);
        if (outside.isPresent()) {
            return lifecycle.start(() -> opener.apply(outside.get()));
        }
        DataFolder folder = new DataFolder(data);
        Optional<String> running = folder.read("postgres/url");
        try {
            if (running.isPresent()) {
                return lifecycle.start(() -> opener.apply(running.get()));
            }
        } catch (ExplainedException e) {
            // After a power cut the file is left, and no server is behind it.
            if (e.getCause() == null || !(e.getCause().getCause() instanceof ConnectException)) {
                throw e;
            }
        }
        if (!Files.isDirectory(folder.postgres().resolve("cluster"))) {
            throw new BadInputException("there is no farm in " + data + " that this user can read; name its folder with"
                    + " --data, or its database in " + Parts.DATABASE_VARIABLE);
        }
        String url =
                lifecycle.start(() -> EmbeddedPostgres.start(folder.postgres())).url();
        return lifecycle.start(() -> opener.apply(url));
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
