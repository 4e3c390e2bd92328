package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show the rack and the latest runs, or one run in full.")
final class StatusCommand extends ClientCommand {
    private static final int LATEST_RUNS = 20;

    @Parameters(arity = "0..1", paramLabel = "RUN", description = "A run's number.")
    private @Nullable Long runId;

    @Option(names = "--all", description = "List every run, not only the latest " + LATEST_RUNS + ".")
    private boolean all;

    @Option(names = "--step", paramLabel = "N", description = "Show the run's spectrum of this step, not its latest.")
    private @Nullable Integer stepCount;

    @Override
    protected void run(FarmClient client) {
        if (runId == null && stepCount != null) {
            throw new BadInputException("--step needs a run, as in 'cellfarm status 7 --step 4'");
        }
        if (runId != null) {
            JsonNode run = client.run(runId);
            if (stepCount != null) {
                ((ObjectNode) run).setAll((ObjectNode) client.spectrum(runId, stepCount));
            }
            console.result(run, () -> ResultsTable.detail(run));
            return;
        }
        List<JsonNode> channels = client.channels();
        List<JsonNode> runs = all ? client.runs() : client.latestRuns(LATEST_RUNS);
        console.result(
                new TreeMap<>(Map.of("channels", channels, "runs", runs)),
                () -> String.join(
                        System.lineSeparator(),
                        channels.isEmpty() ? "No channels yet: no agent has connected." : rack(channels),
                        "",
                        runs.isEmpty() ? "No runs yet. Start one with 'cellfarm submit'." : ResultsTable.of(runs)));
    }

    private static String rack(List<JsonNode> channels) {
        Table table = new Table("Channel", "State", "Cell", ">Run", ">V", ">A", ">°C", ">SoC %", "Step or reason");
        for (JsonNode channel : channels) {
            boolean stale = channel.path("stale").asBoolean();
            // An old reading would pass for a live one.
            JsonNode live = stale ? Json.MAPPER.missingNode() : channel.path("live");
            String reason = channel.path("reason").asText();
            table.add(
                    channel.path("name").asText(),
                    channel.path("state").asText() + (channel.hasNonNull("drained_for") ? ", drained" : ""),
                    channel.path("cell").asText("-"),
                    channel.at("/run/id").asText("-"),
                    ResultsTable.number(live, "voltage_v", 1, 4),
                    ResultsTable.number(live, "current_a", 1, 3),
                    ResultsTable.number(live, "temperature_c", 1, 1),
                    ResultsTable.number(live.path("run"), "soc_pct", 1, 0),
                    reason.isEmpty() ? live.at("/run/step").asText() : reason);
        }
        return table.toString();
    }
}
