package cellfarm.cli.lot;

import cellfarm.agent.host.AgentHost;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.farm.Scenario;
import cellfarm.cli.terminal.Console;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.orchestrator.lot.Intake;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.orchestrator.report.Wording;
import cellfarm.schema.Database;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code cellfarm demo --scenario screening}: a lot with planted faults goes through the example specification. */
public final class ScreeningScenario implements Scenario {
    private static final int FEWEST_CELLS = 50;
    private static final int USUAL_CHANNELS = 16;
    private static final String LOT = "demo";
    private static final String DIRTY_CHANNEL = "ch07";
    /** About an eighth of a cell's own resistance. */
    private static final double DIRT_OHM = 0.2e-3;

    private static final long ROUND_MILLIS = 250;
    private static final long LINE_EVERY_MICROS = 3_000_000;

    @Override
    public int play(Scenario.Stage stage) throws InterruptedException {
        Console console = stage.console();
        DataFolder data = stage.data();
        int channels = Objects.requireNonNullElse(stage.channels(), USUAL_CHANNELS);
        int cells = cellCount(System.getProperty("cellfarm.cells", "200"));
        List<PlantedLot.Planted> delivery = PlantedLot.of(cells, Long.getLong("cellfarm.seed", 1));
        SimulatedLab lab = new SimulatedLab(
                delivery,
                channels,
                Objects.requireNonNullElse(stage.speed(), Double.POSITIVE_INFINITY),
                DataFolder.open(data.root().resolve("shelf")));
        console.say("Screening " + cells + " simulated cells on " + channels + " channels in " + data.root());
        Parts parts = stage.parts().withClock(lab);
        AgentHost host = parts.agents(data, lab.channels());
        // Never the outside database: simulated cells do not belong among a lab's own.
        Database database = parts.embeddedDatabase(data);
        Parts.Orchestrator orchestrator =
                parts.orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), stage.port());
        parts.worker(database);
        parts.worker(database);
        parts.uplink(host, orchestrator.uplink("demo", data));
        LotClient lot = open(new FarmClient(orchestrator.url(), orchestrator.adminToken()), delivery);
        if (lot.get("").path("flags").isEmpty()) {
            lab.soil(DIRTY_CHANNEL, DIRT_OHM);
        }
        console.say("Watch it at " + orchestrator.signInLink());
        screen(lot, lab, console);
        Path exportFolder = stage.exportFolder();
        if (exportFolder != null) {
            Stream.of("html", "xlsx")
                    .forEach(ending -> lot.saveReport(exportFolder.resolve("lot-" + LOT + "." + ending), ""));
            console.say("Wrote the reports to " + exportFolder);
        }
        Scorecard scorecard = Scorecard.of(lot, delivery);
        console.result(scorecard, scorecard::text);
        stage.linger(orchestrator);
        return scorecard.caught() == scorecard.faulty() ? 0 : 1;
    }

    private static int cellCount(String text) {
        int cells = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (cells < FEWEST_CELLS || cells > Intake.MOST_CELLS) {
            throw new BadInputException(
                    "-Dcellfarm.cells takes " + FEWEST_CELLS + " to " + Intake.MOST_CELLS + ", not '" + text + "'");
        }
        return cells;
    }

    private static LotClient open(FarmClient client, List<PlantedLot.Planted> delivery) {
        if (client.allPages("lots").stream()
                .noneMatch(lot -> lot.path("name").asText().equals(LOT))) {
            client.connection.send(
                    "POST",
                    "lots",
                    Map.of(
                            "name", LOT,
                            "specification", Map.of("file_name", "example", "text", Specification.example()),
                            "serials",
                                    delivery.stream()
                                            .map(PlantedLot.Planted::serial)
                                            .toList()));
        }
        return new LotClient(client, LOT);
    }

    private static void screen(LotClient lot, SimulatedLab lab, Console console) throws InterruptedException {
        SimulatedOperator operator = new SimulatedOperator(lot, lab, console::say);
        long lineDueMicros = Clock.SYSTEM.monotonicMicros();
        for (JsonNode station = operator.round();
                station.path("state").asText().equals("open");
                station = operator.round()) {
            if (Clock.SYSTEM.monotonicMicros() >= lineDueMicros) {
                lineDueMicros = Clock.SYSTEM.monotonicMicros() + LINE_EVERY_MICROS;
                console.say(Wording.time(lab.now()) + "  " + LotText.progress(station));
            }
            Thread.sleep(ROUND_MILLIS);
        }
    }
}
