package cellfarm.cli.storage;

import static cellfarm.schema.storage.StorageReport.size;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import cellfarm.schema.storage.StorageReadings;
import cellfarm.schema.storage.StorageReport;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm storage}. */
@Command(
        name = "storage",
        description = "Show the room that the data takes, how long the rest lasts, and the last backup.")
final class StorageCommand extends DatabaseCommand {
    private static final long MOST_GB = 1_000_000_000;

    @Option(
            names = "--capacity-gb",
            paramLabel = "N",
            description = "State how large the database may grow, if the farm cannot see its disk. 0 takes it back.")
    private @Nullable Long capacityGb;

    @Override
    int work(Lifecycle lifecycle) {
        if (capacityGb != null && (capacityGb < 0 || capacityGb > MOST_GB)) {
            throw new BadInputException("--capacity-gb must be from 0 to " + MOST_GB + ".");
        }
        Database database = database(lifecycle);
        if (capacityGb != null) {
            StorageReadings.setCapacity(database, capacityGb == 0 ? null : Long.valueOf(capacityGb * 1_000_000_000));
        }
        StorageReport report = StorageReport.read(database);
        console.result(report, () -> describe(report));
        return 0;
    }

    private static String describe(StorageReport report) {
        Double growth = report.growthBytesPerDay();
        StorageReport.Backup backup = report.lastBackup();
        List<String> lines = new ArrayList<>(List.of(
                "The database takes " + size(report.databaseBytes())
                        + (growth == null ? "." : ", and " + size(Math.round(growth)) + " of room go each day."),
                report.message(),
                backup == null
                        ? "There is no backup; make one with 'cellfarm backup DIR'."
                        : "The last backup is " + backup.file() + ", of "
                                + backup.takenAt().truncatedTo(ChronoUnit.SECONDS) + "."));
        if (report.archivedRuns() > 0) {
            lines.add("Archived: " + count(report.archivedRuns(), "run") + " in " + size(report.archivedBytes()) + ".");
        }
        return String.join(System.lineSeparator(), lines);
    }
}
