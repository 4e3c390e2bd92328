package cellfarm.cli.campaign;

import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.FarmConnection;
import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.campaign.Task;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands by which people move a campaign's cells, and decide on them. */
final class CellCommands {
    private CellCommands() {}

    @Command(name = "tasks", description = "List what to load, unload and store now.")
    static final class Tasks extends OneCampaign {
        @Override
        protected void run(FarmClient client) {
            CampaignStatus status = get(client);
            console.result(Map.of("tasks", status.tasks()), () -> CampaignText.tasks(status));
        }
    }

    @Command(name = "confirm", description = "Record that cells were moved as their tasks say.")
    static final class Confirm extends OneCampaign {
        @Parameters(index = "1..*", arity = "1..*", paramLabel = "CELL", description = "The cells that are in place.")
        private List<String> cells = List.of();

        @Override
        protected void run(FarmClient client) {
            List<Task> open = get(client).tasks();
            List<Task> done = cells.stream()
                    .distinct()
                    .map(cell -> open.stream()
                            .filter(task -> task.cell().equals(cell))
                            .findFirst()
                            .orElseThrow(() -> new BadInputException("there is no task for a cell '" + cell
                                    + "', so nothing was recorded; 'cellfarm campaign tasks " + id + "' lists them")))
                    .toList();
            post(
                    client,
                    "confirm",
                    Map.of("tasks", done.stream().map(Task::id).toList()),
                    status -> done.stream()
                                    .map(task -> "[x] " + task.text() + System.lineSeparator())
                                    .collect(Collectors.joining())
                            + CampaignText.tasks(status));
        }
    }

    abstract static class OneCell extends OneCampaign {
        @Parameters(index = "1", paramLabel = "CELL", description = "One of its cells.")
        String cell = "";

        void decide(FarmClient client, String action, @Nullable Object body, String outcome) {
            post(
                    client,
                    "cells/" + FarmConnection.encode(cell) + "/" + action,
                    body,
                    status -> "Cell " + cell + " " + outcome + System.lineSeparator() + CampaignText.tasks(status));
        }
    }

    @Command(name = "retry", description = "Let a held cell repeat its reference test, or take the rest of its stress.")
    static final class Retry extends OneCell {
        @Override
        protected void run(FarmClient client) {
            decide(
                    client,
                    "retry",
                    null,
                    "goes on. If its channel tripped, release that with 'cellfarm clear CHANNEL'.");
        }
    }

    @Command(name = "withdraw", description = "Take a cell out of its campaign for good.")
    static final class Withdraw extends OneCell {
        @Option(names = "--reason", required = true, paramLabel = "TEXT", description = "For the report.")
        private String reason = "";

        @Override
        protected void run(FarmClient client) {
            decide(client, "withdraw", Map.of("reason", reason), "is withdrawn.");
        }
    }

    @Command(name = "move", description = "Give a cell another channel, or another chamber to be stored in.")
    static final class Relocate extends OneCell {
        @Option(names = "--channel", paramLabel = "NAME", description = "Where it is tested from now on.")
        private @Nullable String channel;

        @Option(names = "--chamber", paramLabel = "NAME", description = "Where it is stored from now on.")
        private @Nullable String chamber;

        @Override
        protected void run(FarmClient client) {
            Map<String, String> body = new HashMap<>();
            Optional.ofNullable(channel).ifPresent(name -> body.put("channel", name));
            Optional.ofNullable(chamber).ifPresent(name -> body.put("chamber", name));
            decide(client, "move", body, "has its new place.");
        }
    }
}
