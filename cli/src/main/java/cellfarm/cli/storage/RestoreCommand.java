package cellfarm.cli.storage;

import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.setup.Settings;
import cellfarm.core.message.Json;
import cellfarm.schema.embedded.EmbeddedPostgres;
import cellfarm.schema.storage.Aftermath;
import cellfarm.schema.storage.BackupFile;
import cellfarm.schema.storage.Restore;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm restore}. */
@Command(name = "restore", description = "Make a farm from a backup, in a new folder or an empty database.")
final class RestoreCommand extends DatabaseCommand {
    private static final int MOST_LISTED = 20;

    @Parameters(paramLabel = "FILE", description = "From 'cellfarm backup', of this release or an earlier one.")
    private Path file = Path.of("");

    @Option(
            names = "--move",
            description =
                    "The farm was stopped before the backup and has not run since: keep its queue, and drain nothing.")
    private boolean isMove;

    @Override
    int work(Lifecycle lifecycle) {
        BackupFile.verify(file);
        Restore.Outcome outcome = Settings.find(Parts.DATABASE_VARIABLE)
                .map(url -> Restore.into(url, file, isMove))
                .orElseGet(() -> intoFolder(lifecycle));
        ObjectNode result = Json.MAPPER
                .createObjectNode()
                .putPOJO("farm_id", outcome.backup().farmId())
                .putPOJO("taken_at", outcome.backup().takenAt())
                .put("runs", outcome.backup().rowsOf("runs"))
                .putPOJO("skipped_tables", outcome.skippedTables());
        result.setAll(Json.MAPPER.<ObjectNode>valueToTree(outcome.changes()));
        console.result(result, () -> describe(outcome));
        outcome.skippedTables()
                .forEach(table -> console.warn(
                        "the table " + table + " is not cellfarm's, and was left in the backup's folder tables/"));
        return 0;
    }

    private Restore.Outcome intoFolder(Lifecycle lifecycle) {
        DataFolder folder = DataFolder.open(data);
        String url =
                lifecycle.start(() -> EmbeddedPostgres.start(folder.postgres())).url();
        return Restore.into(url, file, isMove);
    }

    private String describe(Restore.Outcome outcome) {
        Aftermath.Changes changes = outcome.changes();
        List<String> lines = new ArrayList<>(List.of("Restored "
                + count(outcome.backup().rowsOf("runs"), "run") + " as of "
                + outcome.backup().takenAt().truncatedTo(ChronoUnit.SECONDS) + "."));
        if (!changes.awaitedRuns().isEmpty()) {
            lines.add("Under way then, and going on if their agents still have them: " + runs(changes.awaitedRuns()));
        }
        if (!changes.stoppedRuns().isEmpty()) {
            lines.add(
                    "Waiting then, and now stopped, as they may have been done since: " + runs(changes.stoppedRuns()));
        }
        if (changes.drainedChannels() > 0) {
            lines.add("Every channel is drained. Check that 'cellfarm status' shows the cell that it really holds, then"
                    + " 'cellfarm drain CHANNEL --undo'.");
        }
        if (!isMove) {
            lines.add("Any campaign is paused, and any chamber stays at what it is set to.");
            lines.add("Tokens are as they were then: revoke again any that you have revoked since.");
        }
        return String.join(System.lineSeparator(), lines);
    }

    private static String runs(List<Long> ids) {
        return ids.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                + (ids.size() > MOST_LISTED ? " and " + (ids.size() - MOST_LISTED) + " more." : ".");
    }
}
