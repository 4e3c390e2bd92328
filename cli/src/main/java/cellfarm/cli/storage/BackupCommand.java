package cellfarm.cli.storage;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Backups;
import cellfarm.schema.storage.DurableFile;
import cellfarm.schema.storage.Manifest;
import cellfarm.schema.storage.StorageReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm backup}. */
@Command(name = "backup", description = "Save the whole database in one file, while the farm goes on.")
final class BackupCommand extends DatabaseCommand {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    @Parameters(
            paramLabel = "FILE.zip|DIR",
            description = "A new file, or a folder in which it is named by the farm and the time.")
    private Path target = Path.of("");

    @Option(names = "--keep", paramLabel = "N", description = "Then delete all but this farm's newest N in the folder.")
    private @Nullable Integer keep;

    private record Result(
            String file,
            long fileBytes,
            UUID farmId,
            Instant takenAt,
            int schemaVersion,
            long runs,
            long archivedRuns,
            List<String> deleted) {}

    @Override
    int work(Lifecycle lifecycle) {
        boolean isFile = !Files.isDirectory(target)
                && (Files.exists(target)
                        || target.toString().toLowerCase(Locale.ROOT).endsWith(".zip"));
        if (keep != null && (keep < 1 || isFile)) {
            throw new BadInputException("--keep needs a number from 1, and a folder to keep the backups in.");
        }
        // Not migrated: a backup is what one makes before an upgrade.
        Database database = database(lifecycle, Database::openUnchanged);
        Path folder = Folders.writable(
                isFile ? Objects.requireNonNull(target.toAbsolutePath().getParent()) : target);
        String prefix = "cellfarm-" + database.farmId().toString().substring(0, 8) + "-";
        Path file = isFile ? target : folder.resolve(prefix + STAMP.format(Instant.now()) + ".zip");
        if (Files.exists(file)) {
            throw new BadInputException(file.toString(), 0, "a backup replaces no file; choose another name");
        }
        Manifest manifest = Backups.write(database, file);
        Result result = new Result(
                file.toString(),
                file.toFile().length(),
                manifest.farmId(),
                manifest.takenAt(),
                manifest.schemaVersion(),
                manifest.rowsOf("runs"),
                manifest.rowsOf("archived_runs"),
                keep == null ? List.of() : prune(folder, prefix, file, keep));
        console.result(
                result,
                () -> "Saved " + count(result.runs(), "run") + " in " + file + " ("
                        + StorageReport.size(result.fileBytes()) + "), and read it back.");
        result.deleted().forEach(name -> console.say("Deleted " + name + "."));
        if (result.archivedRuns() > 0) {
            console.say("It lacks the samples of " + count(result.archivedRuns(), "archived run")
                    + ": keep a second copy of the archive's folder too.");
        }
        return 0;
    }

    /** The new one stays even if a wrong clock has dated others later. */
    private static List<String> prune(Path folder, String prefix, Path newest, int keep) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> old = entries.filter(
                            entry -> entry.getFileName().toString().matches(prefix + "\\d{8}T\\d{6}Z\\.zip")
                                    && !entry.equals(newest))
                    .sorted(Comparator.reverseOrder())
                    .skip(keep - 1L)
                    .toList();
            for (Path file : old) {
                Files.delete(file);
            }
            return old.stream().map(Path::toString).toList();
        } catch (IOException e) {
            throw new ExplainedException(
                    newest + " is saved, but older backups cannot be deleted: " + DurableFile.causeOf(e), e);
        }
    }
}
