package cellfarm.cli.farm;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.terminal.Console;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Hello;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.PtyPair;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialCheckUpTest {
    private static final int BAUD = 115_200;

    @Test
    void theCheckUpThroughSerialPortsIsTrue(@TempDir Path folder) throws IOException {
        CellType type = CellTypes.builtIn("nmc-20ah").orElseThrow();
        SimulatedBench bench = SimulatedRack.bench(type, 0, 5, Instant.now(), Double.POSITIVE_INFINITY);
        Console console = new Console();
        try (PtyPair cable = PtyPair.open(folder);
                Lifecycle lifecycle = new Lifecycle(console)) {
            LinkOpener opener = () -> new WiredBench(
                    cellfarm.agent.link.Links.opener(cable.near(), BAUD).open(),
                    cellfarm.agent.link.Links.opener(cable.far(), BAUD).open(),
                    bench.link(0).open());
            HostedChannel channel = new HostedChannel(
                    "ch01",
                    cellfarm.agent.amplifier.Amplifier.nominal(opener, bench.clock()),
                    bench.clock(),
                    new Hello.Cell("A1", type.name()),
                    Double.POSITIVE_INFINITY);
            DataFolder data = DataFolder.open(folder);
            Parts parts = new Parts(lifecycle, console);
            AgentHost host = parts.agents(data, List.of(channel));
            Database database = parts.database(TestDatabase.freshUrl());
            Parts.Orchestrator farm =
                    parts.orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), 0);
            parts.worker(database);
            Eventually.until("the agent has joined", parts.uplink(host, farm.uplink("bench", data))::isConnected);
            FarmClient client = new FarmClient(farm.url(), farm.adminToken());

            long runId = client.submit(BuiltInRegimes.find("check-up").orElseThrow(), "A1");

            Eventually.until("the run is analysed", () -> DemoProgress.isDone(client.run(runId)));
            Truth.assertCheckedUp(DemoRack.withTruth(client.run(runId), bench.cell()));
        }
    }
}
