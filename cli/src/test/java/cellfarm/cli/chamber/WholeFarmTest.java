package cellfarm.cli.chamber;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.cli.Cli;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.terminal.Console;
import cellfarm.core.message.Hello;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.chamber.SimulatedChamber;
import cellfarm.simulator.chamber.SimulatedF4;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real agent, scheduler and chore, with a simulated cell in a simulated chamber on the bench's clock. */
class WholeFarmTest {
    private static final double SPEED = 300;

    @Test
    void aRunWaitsForItsCellToWarmAndOutlastsAFault(@TempDir Path folder) {
        Needs.time();
        SimulatedBench bench = SimulatedRack.bench(TestRun.CELL_TYPE, 0, 5, Instant.now(), SPEED);
        Console console = new Console();
        try (SimulatedChamber oven = SimulatedChamber.start(bench.clock(), 25);
                Lifecycle lifecycle = new Lifecycle(console)) {
            oven.onChange(bench.cell()::setAmbientC);
            DataFolder data = DataFolder.open(folder);
            Parts parts = new Parts(lifecycle, console).withClock(bench.clock());
            Hello.Cell cell = new Hello.Cell("A1", TestRun.CELL_TYPE.name());
            AgentHost host = parts.agents(
                    data,
                    List.of(new HostedChannel(
                            "ch01", Amplifier.nominal(bench.link(0), bench.clock()), bench.clock(), cell, SPEED)));
            Parts.Orchestrator farm = parts.orchestrator(
                    parts.database(TestDatabase.freshUrl()), data, new RackService.Settings(Parts.LOOPBACK, 0, 0), 0);
            Eventually.until("the agent has joined", parts.uplink(host, farm.uplink("bench", data))::isConnected);
            FarmClient client = new FarmClient(farm.url(), farm.adminToken());

            chamber(
                    folder,
                    "add",
                    "oven",
                    "--watlow",
                    oven.address(),
                    "--min=5",
                    "--max=80",
                    "--channels=ch01",
                    "--soak=5min");
            chamber(folder, "set", "oven", "35");
            long runId = client.submit(
                    RegimeSource.of("slow.yaml", "name: slow\nsteps:\n  - Discharge at C/200 until 3.0 V\n"), "A1");
            Eventually.until(
                    "it says why it waits",
                    () -> client.run(runId).path("reason").asText().contains("chamber oven"));
            awaitRunning(client, runId, bench);
            assertThat(bench.cell().temperatureC()).isGreaterThan(33);

            oven.controller().inject(SimulatedF4.Fault.INPUT_ERROR);
            Eventually.until("it is paused", () -> isIn("paused", client, runId));
            assertThat(bench.isOutputOn()).isFalse();
            assertThat(client.connection.get("notices").at("/notices/0/message").asText())
                    .contains("input error");
            oven.controller().inject(SimulatedF4.Fault.NONE);
            Eventually.until(
                    "it can be cleared",
                    () -> Cli.run("chamber", "clear", "oven", "--data", folder).status() == 0);
            awaitRunning(client, runId, bench);
        }
    }

    private static void chamber(Path folder, String... words) {
        Cli done = Cli.run(Stream.of(List.of("chamber"), List.of(words), List.of("--data=" + folder))
                .flatMap(List::stream)
                .toArray());
        assertThat(done.status()).as(done.err()).isZero();
    }

    /** A bench's time stands still while its channel is idle. */
    private static void awaitRunning(FarmClient client, long runId, SimulatedBench bench) {
        Eventually.until("it runs", () -> {
            if (client.connection
                    .get("chambers/oven")
                    .at("/cells/0/state")
                    .asText()
                    .matches("changing|soaking")) {
                bench.advance(Duration.ofSeconds(20));
            }
            return isIn("running", client, runId);
        });
    }

    private static boolean isIn(String state, FarmClient client, long runId) {
        return client.run(runId).path("state").asText().equals(state);
    }
}
