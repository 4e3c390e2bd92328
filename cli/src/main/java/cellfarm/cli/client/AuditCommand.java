package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "audit", description = "Show who started, stopped, cleared or changed what.")
final class AuditCommand extends ClientCommand {
    @Option(names = "--name", paramLabel = "NAME", description = "Only what tokens of this name did.")
    private String name = "";

    @Option(
            names = "--action",
            paramLabel = "TEXT",
            description = "Only actions that hold this, such as stop or /runs/7/.")
    private String action = "";

    @Option(names = "--last", paramLabel = "N", description = "How many entries (default: ${DEFAULT-VALUE}).")
    private int count = 50;

    @Override
    protected void run(FarmClient client) {
        if (count < 1) {
            throw new BadInputException("--last must be at least 1.");
        }
        List<JsonNode> entries = client.audit(name, action, count);
        Table table = new Table("Time (UTC)", "Who", "From", "Action", "Outcome", "Details");
        for (JsonNode entry : entries) {
            table.add(
                    entry.path("at").asText().replace('T', ' ').replaceFirst("\\..*", ""),
                    entry.path("name").asText() + " (" + entry.path("token_id") + ")",
                    entry.path("address").asText(),
                    entry.path("action").asText(),
                    outcome(entry.path("status").asInt()),
                    entry.path("details").properties().stream()
                            .map(detail ->
                                    detail.getKey() + "=" + detail.getValue().asText())
                            .collect(Collectors.joining(" ")));
        }
        console.result(Map.of("audit", entries), () -> entries.isEmpty() ? "No entries." : table.toString());
    }

    private static String outcome(int status) {
        return switch (status / 100) {
            case 0 -> "unknown";
            case 2 -> "done";
            case 4 -> "refused (" + status + ")";
            default -> "failed (" + status + ")";
        };
    }
}
