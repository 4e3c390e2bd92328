package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNullElse;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.ReportFiles;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.farm.Scenario;
import cellfarm.cli.terminal.Console;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.ExampleCampaigns;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.core.units.Numbers;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.campaign.Task;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.report.RackReport;
import cellfarm.simulator.cell.Ageing;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code cellfarm demo --scenario ageing}: the example {@code calendar} on typical cells, with fewer reference tests. */
public final class AgeingScenario implements Scenario {
    private static final int USUAL_CHANNELS = 4;
    private static final int MOST_CHANNELS = 12;
    private static final long SEED = 1;
    private static final long JOIN_WITHIN_MICROS = 60_000_000;

    private final CampaignSource source;
    private final Ageing ageing;
    private final Function<Integer, Map<String, Integer>> chambers;

    public AgeingScenario() {
        this(
                CampaignSource.of(
                        "calendar.yaml",
                        ExampleCampaigns.find("calendar").orElseThrow().text().replace("28 days", "26 weeks")),
                Ageing.TYPICAL,
                channels -> Map.of("tests", channels, "oven-1", 0, "oven-2", 0, "oven-3", 0));
    }

    /** The function shares so many channels out among chambers. */
    AgeingScenario(CampaignSource source, Ageing ageing, Function<Integer, Map<String, Integer>> chambers) {
        this.source = source;
        this.ageing = ageing;
        this.chambers = chambers;
    }

    @Override
    public int play(Stage stage) throws InterruptedException {
        int channels = requireNonNullElse(stage.channels(), USUAL_CHANNELS);
        if (channels > MOST_CHANNELS) {
            throw new BadInputException(
                    "--channels must be from 1 to " + MOST_CHANNELS + " for this scenario: it has that many cells.");
        }
        Console console = stage.console();
        DataFolder data = stage.data();
        console.say("Starting a farm of simulated chambers, channels and cells in " + data.root());
        Parts parts = stage.parts();
        Database database = parts.embeddedDatabase(data);
        requireOwnFolder(database, data, channels);
        SimulatedLab.Setting setting = new SimulatedLab.Setting(
                CampaignReader.read(source, CellTypes::builtIn),
                ageing,
                chambers.apply(channels),
                SEED,
                requireNonNullElse(stage.speed(), Double.POSITIVE_INFINITY));
        SimulatedLab lab = stage.lifecycle().start(() -> new SimulatedLab(setting, data, database));
        AgentHost host = parts.agents(data, lab.channels());
        Parts.Orchestrator orchestrator = parts.withClock(lab.calendar)
                .orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), stage.port());
        parts.worker(database);
        awaitJoining(parts.uplink(host, orchestrator.uplink("demo", data)));
        lab.registerChambers();

        FarmClient client = new FarmClient(orchestrator.url(), orchestrator.adminToken());
        long id = client.allPages("campaigns").stream()
                .reduce((newer, older) -> older)
                .orElseGet(() ->
                        client.connection.send("POST", "campaigns", source).path("campaign"))
                .path("id")
                .asLong();
        CampaignPlan plan = OneCampaign.as(
                CampaignPlan.class,
                client.connection.get("campaigns/" + id + "/plan").path("plan"));
        console.say(System.lineSeparator() + CampaignText.plan(plan) + System.lineSeparator());
        console.say("Watch it at " + orchestrator.signInLink());
        new SimulatedOperator(lab, database, client, id).work(status -> console.say(line(status, lab.calendar.now())));
        conclude(stage, client, id);
        stage.linger(orchestrator);
        return 0;
    }

    private void conclude(Stage stage, FarmClient client, long id) {
        ObjectNode results = (ObjectNode) client.connection.get("campaigns/" + id + "/results");
        CampaignResults read = OneCampaign.as(CampaignResults.class, results);
        double trueKjPerMol = ageing.activationEnergyJPerMol() / 1000;
        results.putObject("simulated").put("activation_energy_kj_per_mol", trueKjPerMol);
        Path folder = stage.exportFolder();
        if (folder != null) {
            Stream.of("html", "xlsx")
                    .forEach(form -> ReportFiles.save(
                            client, "campaigns/" + id, "", folder.resolve("campaign-" + id + "." + form)));
        }
        stage.console()
                .result(
                        results,
                        () -> String.join(
                                System.lineSeparator(),
                                "",
                                CampaignText.results(read),
                                "The simulator's own activation energy is " + Numbers.format(trueKjPerMol) + " kJ/mol.",
                                folder != null
                                        ? "The reports are in " + folder + "."
                                        : stage.exitWhenDone()
                                                ? "With --export DIR the demo also writes the reports."
                                                : "For the reports: cellfarm campaign report " + id + " --data "
                                                        + stage.data().root()));
    }

    private static String line(CampaignStatus status, Instant now) {
        CampaignStatus.Summary summary = status.campaign();
        return String.format(
                        Locale.ROOT,
                        "day %4d  %2d of %d retired",
                        Duration.between(summary.startedAt(), now).toDays(),
                        summary.endedCells(),
                        summary.cellCount())
                + status.tasks().stream()
                        .collect(Collectors.groupingBy(
                                Task::kind, TreeMap::new, Collectors.mapping(Task::cell, Collectors.joining(" "))))
                        .entrySet()
                        .stream()
                        .map(tasks -> "  " + Json.nameOf(tasks.getKey()) + " " + tasks.getValue())
                        .collect(Collectors.joining());
    }

    /** Its chambers and its calendar must not be let loose on another farm's cells. */
    private void requireOwnFolder(Database database, DataFolder data, int channels) {
        List<String> own = CampaignReader.read(source, CellTypes::builtIn).cells();
        List<String> known = database.jdbi()
                .withHandle(sql ->
                        sql.select("SELECT id FROM cells").mapTo(String.class).list());
        if (!known.isEmpty() && !(own.containsAll(known) && SimulatedLab.isKeptIn(data))) {
            throw new BadInputException(data.root() + " holds another farm. Name a new folder with --data.");
        }
        int before = new RackReport(database).channels().size();
        if (before > 0 && before != channels) {
            throw new BadInputException(
                    "the campaign in " + data.root() + " began with --channels " + before + ". Give that again.");
        }
    }

    private static void awaitJoining(Uplink uplink) throws InterruptedException {
        long deadlineMicros = Clock.SYSTEM.monotonicMicros() + JOIN_WITHIN_MICROS;
        while (!uplink.isConnected()) {
            if (Clock.SYSTEM.monotonicMicros() > deadlineMicros) {
                throw new ExplainedException("the agents could not join the farm: "
                        + uplink.problem().orElse("unknown cause"));
            }
            Thread.sleep(50);
        }
    }
}
