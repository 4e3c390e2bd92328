package cellfarm.cli.farm;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.ResultsTable;
import cellfarm.cli.terminal.Console;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.simulator.cell.CellFault;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The demo's first scenario: every cell of a rack gets a check-up. Faults are by channel number, from 1. */
record CheckUpScenario(Map<Integer, CellFault> faults) implements Scenario {
    static final int USUAL_CHANNELS = 8;
    private static final double USUAL_SPEED = 500;

    @Override
    public int play(Stage stage) throws InterruptedException {
        int channels = Objects.requireNonNullElse(stage.channels(), USUAL_CHANNELS);
        DemoRack rack = new DemoRack(channels, Objects.requireNonNullElse(stage.speed(), USUAL_SPEED), faults);
        Console console = stage.console();
        DataFolder data = stage.data();
        console.say("Starting a farm of " + channels + " simulated channels in " + data.root());
        Parts parts = stage.parts();
        AgentHost host = parts.agents(data, rack.channels());
        // Never the outside database: simulated cells do not belong among a lab's own.
        Database database = parts.embeddedDatabase(data);
        Parts.Orchestrator orchestrator =
                parts.orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), stage.port());
        parts.worker(database);
        Uplink uplink = parts.uplink(host, orchestrator.uplink("demo", data));
        FarmClient client = new FarmClient(orchestrator.url(), orchestrator.adminToken());
        DemoProgress progress = new DemoProgress(client, console);
        progress.awaitCells(rack.cellIds(), uplink);
        console.say("Watch the rack at " + orchestrator.signInLink());
        List<JsonNode> runs = progress.awaitResults(checkUps(client, rack));
        export(client, runs, stage);
        console.result(
                Map.of("runs", runs.stream().map(rack::withTruth).toList()),
                () -> System.lineSeparator() + ResultsTable.of(runs) + System.lineSeparator());
        stage.linger(orchestrator);
        long unfinished = runs.stream()
                .filter(run -> !run.path("state").asText().equals("finished"))
                .count();
        return unfinished > faults.size() ? 1 : 0;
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

    private static void export(FarmClient client, List<JsonNode> runs, Stage stage) {
        Path exportFolder = stage.exportFolder();
        if (exportFolder != null) {
            for (JsonNode run : runs) {
                client.export(
                        run.path("id").asLong(),
                        exportFolder.resolve(
                                FarmClient.exportName(run.path("cell").asText())));
            }
            stage.console().say("Exported " + runs.size() + " runs to " + exportFolder);
        }
    }
}
