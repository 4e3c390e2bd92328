package cellfarm.cli.storage;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.terminal.Progress;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import cellfarm.schema.storage.BackupFile;
import cellfarm.schema.storage.Manifest;
import cellfarm.schema.storage.RunCheck;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm verify}. */
@Command(
        name = "verify",
        description = "Test the checksum of every chunk and archived file, and look for missing records.",
        footer = "The exit status is 1 if anything is damaged.")
final class VerifyCommand extends DatabaseCommand {
    @Parameters(paramLabel = "RUN", description = "Only these runs (default: all).")
    private List<Long> chosen = new ArrayList<>();

    @Option(names = "--archive", paramLabel = "DIR", description = "Where the archived files are, if they have moved.")
    private @Nullable Path archiveFolder;

    @Option(names = "--backup", paramLabel = "FILE", description = "Test this backup instead. It needs no farm.")
    private @Nullable Path backup;

    private record Damage(long run, String message) {}

    private record Result(
            boolean intact,
            long runs,
            long chunks,
            long samples,
            long archivedFiles,
            long lostRecords,
            List<Damage> problems) {}

    @Override
    int work(Lifecycle lifecycle) {
        if (backup != null) {
            return verifyBackup(backup);
        }
        Result result = verify(database(lifecycle));
        console.result(result, () -> describe(result));
        return result.intact() ? 0 : 1;
    }

    private int verifyBackup(Path file) {
        if (!chosen.isEmpty() || archiveFolder != null) {
            throw new BadInputException("--backup tests the whole file; leave out the runs and --archive.");
        }
        Manifest manifest = BackupFile.verify(file);
        long runs = manifest.rowsOf("runs");
        console.result(
                Map.of("intact", true, "farm_id", manifest.farmId(), "taken_at", manifest.takenAt(), "runs", runs),
                () -> "The backup is intact: " + count(runs, "run") + " as of "
                        + manifest.takenAt().truncatedTo(ChronoUnit.SECONDS) + ".");
        return 0;
    }

    private Result verify(Database database) {
        List<Long> all = RunCheck.allRuns(database);
        chosen.stream().filter(run -> !all.contains(run)).findFirst().ifPresent(run -> {
            throw new BadInputException("there is no run " + run + "; 'cellfarm status' lists them");
        });
        List<Long> runs = chosen.isEmpty() ? all : chosen.stream().distinct().toList();
        List<RunCheck.Finding> findings = new ArrayList<>();
        List<Damage> problems = new ArrayList<>();
        Progress progress = new Progress("Verifying");
        for (long run : runs) {
            RunCheck.Finding finding = RunCheck.of(database, run);
            findings.add(finding);
            finding.problems().forEach(message -> problems.add(new Damage(run, message)));
            finding.file().ifPresent(file -> verifyFile(file, finding.archivedSamples(), problems));
            progress.accept((double) findings.size() / runs.size());
        }
        return new Result(
                problems.isEmpty(),
                runs.size(),
                findings.stream().mapToLong(RunCheck.Finding::chunks).sum(),
                findings.stream().mapToLong(RunCheck.Finding::samples).sum(),
                findings.stream().filter(finding -> finding.file().isPresent()).count(),
                findings.stream().mapToLong(RunCheck.Finding::lostRecords).sum(),
                problems);
    }

    private void verifyFile(Archives.Archived file, long wantedSamples, List<Damage> problems) {
        try {
            long samples = SampleFile.countSamples(Archiver.intactFile(file, archiveFolder));
            if (samples != wantedSamples) {
                problems.add(new Damage(file.run(), "its file holds " + samples + " of " + wantedSamples + " samples"));
            }
        } catch (BadInputException | ExplainedException e) {
            problems.add(new Damage(file.run(), String.valueOf(e.getMessage())));
        }
    }

    private static String describe(Result result) {
        String read = count(result.runs(), "run") + ", " + count(result.chunks(), "chunk") + ", "
                + count(result.samples(), "sample")
                + (result.archivedFiles() > 0 ? ", " + count(result.archivedFiles(), "archived file") : "") + "."
                + (result.lostRecords() > 0
                        ? " A restore has cost " + count(result.lostRecords(), "record") + ", noted as gaps."
                        : "");
        if (result.intact()) {
            return "All is intact: " + read;
        }
        return result.problems().stream()
                        .map(damage -> "Run " + damage.run() + ": " + damage.message() + System.lineSeparator())
                        .collect(Collectors.joining())
                + count(result.problems().size(), "problem") + " in " + read
                + " Check the disk, and keep your older backups.";
    }
}
