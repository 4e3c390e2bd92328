package cellfarm.cli.storage;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm unarchive}. */
@Command(name = "unarchive", description = "Bring archived samples back, to export or analyse them. The files stay.")
final class UnarchiveCommand extends DatabaseCommand {
    @Parameters(paramLabel = "RUN", arity = "1..*", description = "The runs' numbers.")
    private List<Long> chosen = new ArrayList<>();

    @Option(names = "--archive", paramLabel = "DIR", description = "Where the archived files are, if they have moved.")
    private @Nullable Path folder;

    @Override
    int work(Lifecycle lifecycle) {
        Database database = database(lifecycle);
        List<Long> runs = chosen.stream().distinct().toList();
        List<Archives.Archived> files = runs.stream()
                .map(run -> new Archives(database)
                        .find(run)
                        .orElseThrow(() -> new BadInputException("run " + run + " is not archived")))
                .toList();
        files.forEach(file -> new Archiver(database).bringBack(file, folder));
        console.result(Map.of("runs", runs), () -> "Brought back the samples of " + count(runs.size(), "run") + ".");
        return 0;
    }
}
