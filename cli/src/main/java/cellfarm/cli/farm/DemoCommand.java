package cellfarm.cli.farm;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.ResultsTable;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.simulator.cell.CellFault;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm demo}. */
@Command(name = "demo", description = "Run a whole farm on a simulated rack, and give every cell a check-up.")
final class DemoCommand extends ServingCommand {
    private static final int MOST_CHANNELS = 1024;

    @Option(names = "--channels", paramLabel = "N", description = "How many cells (default: ${DEFAULT-VALUE}).")
    private int channels = 8;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the farm here; started again, it carries on (default: a temporary folder).")
    private @Nullable Path dataRoot;

    @Option(names = "--port", paramLabel = "P", description = "For the console and the API (default: a free one).")
    private int port;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "Simulated seconds a second (default: ${DEFAULT-VALUE}).")
    private String speed = "500";

    @Option(names = "--export", paramLabel = "DIR", description = "Write <cell>.bdf.csv here for each run.")
    private @Nullable Path exportFolder;

    @Option(names = "--exit-when-done", description = "Stop after the results, and do not keep the console open.")
    private boolean exitWhenDone;

    @Option(
            names = "--fault",
            paramLabel = "N=overheat|overvolt",
            description = "Make the cell on channel N go wrong after half an hour.")
    private Map<Integer, CellFault> faults = new HashMap<>();

    @Override
    int serve(Lifecycle lifecycle) throws InterruptedException {
        checkOptions();
        DemoRack rack = new DemoRack(channels, speed(), faults);
        DataFolder data = openData(lifecycle);
        console.say("Starting a farm of " + channels + " simulated channels in " + data.root());
        Parts parts = new Parts(lifecycle, console);
        AgentHost host = parts.agents(data, rack.channels());
        // Never the outside database: simulated cells do not belong among a lab's own.
        Database database = parts.embeddedDatabase(data);
        Parts.Orchestrator orchestrator =
                parts.orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), port);
        parts.worker(database);
        Uplink uplink = parts.uplink(host, orchestrator.uplink("demo", data));
        FarmClient client = new FarmClient(orchestrator.url(), orchestrator.adminToken());
        DemoProgress progress = new DemoProgress(client, console);
        progress.awaitCells(rack.cellIds(), uplink);
        console.say("Watch the rack at " + orchestrator.signInLink());
        List<JsonNode> runs = progress.awaitResults(checkUps(client, rack));
        export(client, runs);
        console.result(
                Map.of("runs", runs.stream().map(rack::withTruth).toList()),
                () -> System.lineSeparator() + ResultsTable.of(runs) + System.lineSeparator());
        if (!exitWhenDone) {
            console.say("The farm stays up until Ctrl-C: " + orchestrator.signInLink());
            console.say("In another terminal, try: cellfarm status --data " + data.root());
            lifecycle.awaitSignal();
        }
        long unfinished = runs.stream()
                .filter(run -> !run.path("state").asText().equals("finished"))
                .count();
        return unfinished > faults.size() ? 1 : 0;
    }

    private void checkOptions() {
        if (channels < 1 || channels > MOST_CHANNELS) {
            throw new BadInputException("--channels must be from 1 to " + MOST_CHANNELS + ".");
        }
        if (faults.keySet().stream().anyMatch(number -> number < 1 || number > channels)) {
            throw new BadInputException("--fault needs a channel's number, from 1 to " + channels + ".");
        }
        try {
            if (exportFolder != null && !Files.isDirectory(exportFolder)) {
                Files.createDirectories(exportFolder);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot make the folder " + exportFolder + ". Name another with --export.");
        }
        if (exportFolder != null && !Files.isWritable(exportFolder)) {
            throw new BadInputException("cannot write to " + exportFolder + ". Name another folder with --export.");
        }
    }

    private double speed() {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!speed.matches("\\d+(\\.\\d+)?([eE]\\d{1,2})?") || Double.parseDouble(speed) == 0) {
            throw new BadInputException("--speed must be a number above 0, or max; not '" + speed + "'.");
        }
        return Double.parseDouble(speed);
    }

    private DataFolder openData(Lifecycle lifecycle) {
        if (dataRoot != null) {
            return DataFolder.open(dataRoot);
        }
        try {
            DataFolder temporary = DataFolder.open(Files.createTempDirectory("cellfarm-demo-"));
            lifecycle.atClose(temporary::delete);
            return temporary;
        } catch (IOException e) {
            throw new ExplainedException("cannot make a temporary folder; name one with --data", e);
        }
    }

    /** Each cell's check-up: that of an earlier start on the same folder, or else a new one. */
    private static Set<Long> checkUps(FarmClient client, DemoRack rack) {
        Map<String, Long> open = new HashMap<>();
        client.runs().stream()
                .filter(run -> run.path("regime").asText().equals("check-up"))
                .forEach(run ->
                        open.put(run.path("cell").asText(), run.path("id").asLong()));
        RegimeSource checkUp = BuiltInRegimes.find("check-up").orElseThrow();
        return rack.cellIds().stream()
                .map(cell -> open.computeIfAbsent(cell, unused -> client.submit(checkUp, cell)))
                .collect(Collectors.toSet());
    }

    private void export(FarmClient client, List<JsonNode> runs) {
        if (exportFolder != null) {
            for (JsonNode run : runs) {
                client.export(
                        run.path("id").asLong(),
                        exportFolder.resolve(
                                FarmClient.exportName(run.path("cell").asText())));
            }
            console.say("Exported " + runs.size() + " runs to " + exportFolder);
        }
    }
}
