package cellfarm.cli.storage;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import cellfarm.schema.storage.StorageReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm archive}. */
@Command(
        name = "archive",
        description = "Move the raw samples of ended runs to Parquet files. Results and plots stay.",
        footer = "A file is then the only copy, and is in no later backup: keep a second one.")
final class ArchiveCommand extends DatabaseCommand {
    private static final int MOST_DAYS = 36_500;

    @Parameters(paramLabel = "RUN", description = "These runs.")
    private List<Long> chosen = new ArrayList<>();

    @Option(names = "--older-than-days", paramLabel = "N", description = "Or all that ended at least so long ago.")
    private @Nullable Integer days;

    @Option(names = "--to", paramLabel = "DIR", required = true, description = "The archive's folder, on another disk.")
    private Path folder = Path.of("");

    @Option(names = "--dry-run", description = "Only list the runs.")
    private boolean isDryRun;

    @Override
    int work(Lifecycle lifecycle) {
        if (chosen.isEmpty() == (days == null) || (days != null && (days < 0 || days > MOST_DAYS))) {
            throw new BadInputException("name either the runs, or --older-than-days from 0 to " + MOST_DAYS + ".");
        }
        Database database = database(lifecycle);
        Archives archives = new Archives(database);
        chosen.forEach(archives::check);
        List<Long> runs =
                days == null ? chosen.stream().distinct().toList() : archives.olderThan(Duration.ofDays(days));
        if (isDryRun) {
            console.result(Map.of("runs", runs), () -> "Would archive " + count(runs.size(), "run") + ": " + runs);
            return 0;
        }
        Path target = Folders.writable(folder);
        Archiver archiver = new Archiver(database);
        List<Archives.Archived> files = new ArrayList<>();
        List<Long> failed = new ArrayList<>();
        for (long run : runs) {
            try {
                Archives.Archived file = archiver.archive(run, target);
                files.add(file);
                console.say("Run " + run + ": " + file.fileName() + ", " + StorageReport.size(file.fileBytes()));
            } catch (BadInputException | ExplainedException e) {
                // One damaged run must not keep the others on a full disk.
                failed.add(run);
                console.warn(String.valueOf(e.getMessage()));
            }
        }
        if (!files.isEmpty()) {
            archives.reclaim();
        }
        console.result(
                Map.of("runs", files.stream().map(Archives.Archived::run).toList(), "files", files, "failed", failed),
                () -> "Archived " + count(files.size(), "run") + " in " + target + ".");
        return failed.isEmpty() ? 0 : 1;
    }
}
