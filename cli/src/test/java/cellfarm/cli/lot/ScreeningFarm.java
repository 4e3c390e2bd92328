package cellfarm.cli.lot;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.analysis.worker.Worker;
import cellfarm.cli.Cli;
import cellfarm.cli.client.Contract;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.cli.farm.Parts;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.orchestrator.chore.Chores;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Real agents, MQTT, PostgreSQL and a worker around simulated cells, with an orchestrator that can be restarted. */
final class ScreeningFarm implements AutoCloseable {
    final SimulatedLab lab;
    final Database database = TestDatabase.fresh();
    final Contract contract = new Contract();
    private final String token = new Tokens(database).create("admin", Role.ADMIN);
    private final io.vertx.core.Vertx vertx = io.vertx.core.Vertx.vertx();
    private final Worker worker = Worker.start(database);
    private final AgentHost agents;
    private final Uplink uplink;
    private RackService rack;
    private HttpApi api;
    private Chores chores;

    ScreeningFarm(Path folder, List<PlantedLot.Planted> delivery, int channels) {
        lab = new SimulatedLab(delivery, channels, Double.POSITIVE_INFINITY, DataFolder.open(folder.resolve("shelf")));
        agents = AgentHost.start(folder.resolve("agent"), lab.channels(), Parts.JOURNAL_LIMIT_BYTES);
        rack = RackService.start(
                vertx, database, new RackService.Settings(Parts.LOOPBACK, 0, 0), Protection.LOOPBACK_ONLY);
        api = HttpApi.start(vertx, farm(), Parts.LOOPBACK, 0, Protection.LOOPBACK_ONLY);
        api.observe(contract);
        chores = Chores.start(farm());
        uplink = Uplink.start(
                vertx,
                new Uplink.Settings(
                        List.of(new NodeAddress(Parts.LOOPBACK, rack.mqttPort())),
                        "bench",
                        new Tokens(database).create("bench", Role.AGENT),
                        folder.resolve("farm-id"),
                        null),
                agents.channels());
    }

    LotClient lot(String name) {
        return new LotClient(new FarmClient(java.net.URI.create(url()), token), name);
    }

    Cli cli(Object... words) {
        return Cli.run(Stream.of(new Object[] {"lot"}, words, new Object[] {"--url", url(), "--token", token})
                .flatMap(Stream::of)
                .toArray());
    }

    List<String> select(String query) {
        return database.jdbi()
                .withHandle(sql -> sql.select(query).mapTo(String.class).list());
    }

    void execute(String script) {
        database.jdbi().useHandle(sql -> sql.createScript(script).execute());
    }

    /** Nothing but the database is left of the one before. */
    void restartOrchestrator() {
        int mqttPort = rack.mqttPort();
        int httpPort = api.port();
        stopOrchestrator();
        rack = RackService.start(
                vertx, database, new RackService.Settings(Parts.LOOPBACK, mqttPort, 0), Protection.LOOPBACK_ONLY);
        api = HttpApi.start(vertx, farm(), Parts.LOOPBACK, httpPort, Protection.LOOPBACK_ONLY);
        api.observe(contract);
        chores = Chores.start(farm());
    }

    @Override
    public void close() {
        uplink.close();
        agents.close();
        stopOrchestrator();
        worker.close();
        vertx.close().await();
        database.close();
    }

    private void stopOrchestrator() {
        chores.close();
        api.close();
        rack.close();
    }

    private Farm farm() {
        return new Farm(database, rack, new FarmAnalyses(), lab);
    }

    private String url() {
        return "http://" + Parts.LOOPBACK + ":" + api.port();
    }
}
