package cellfarm.cli.farm;

import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm worker}. */
@Command(
        name = "worker",
        description = "Turn stored samples into results.",
        footer = "The database is CELLFARM_DB_URL, or else that of the farm running in --data.")
final class WorkerCommand extends ServingCommand {
    @Option(names = "--data", paramLabel = "DIR", description = "A running farm's folder (default: ./cellfarm-data).")
    private Path data = Path.of(DataFolder.DEFAULT);

    @Override
    protected int serve(Lifecycle lifecycle) throws InterruptedException {
        String url = Parts.environment(Parts.DATABASE_VARIABLE)
                .or(() -> new DataFolder(data).read("postgres/url"))
                .orElseThrow(
                        () -> new BadInputException(
                                "no database: set " + Parts.DATABASE_VARIABLE
                                        + " to postgresql://USER:PASSWORD@HOST:PORT/DATABASE, or name a running farm's folder with --data"));
        Parts parts = new Parts(lifecycle, console);
        Database database = parts.database(url);
        parts.worker(database);
        console.result(Map.of("farm", database.farmId()), () -> "The worker is up.");
        lifecycle.awaitSignal();
        return 0;
    }
}
