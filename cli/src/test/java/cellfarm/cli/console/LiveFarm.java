package cellfarm.cli.console;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.terminal.Console;
import cellfarm.core.testing.Eventually;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** An agent, an orchestrator and a worker, with a simulated cell on each channel that the farm has yet to be told of. */
final class LiveFarm implements AutoCloseable {
    private static final double SPEED = 100;

    final List<SimulatedBench> benches = new ArrayList<>();
    final URI url;
    final String token;
    final FarmClient client;

    private final Console console = new Console();
    private final Lifecycle lifecycle = new Lifecycle(console);

    LiveFarm(Path folder, int channelCount) {
        List<HostedChannel> channels = new ArrayList<>();
        for (int index = 0; index < channelCount; index++) {
            SimulatedBench bench = SimulatedRack.bench(TestRun.CELL_TYPE, index, 1, Instant.now(), SPEED);
            benches.add(bench);
            channels.add(new HostedChannel(
                    SimulatedRack.channelName(index),
                    Amplifier.nominal(bench.link(0), bench.clock()),
                    bench.clock(),
                    null,
                    SPEED));
        }
        DataFolder data = DataFolder.open(folder);
        Parts parts = new Parts(lifecycle, console);
        AgentHost host = parts.agents(data, channels);
        Database database = parts.database(TestDatabase.freshUrl());
        Parts.Orchestrator farm = parts.orchestrator(database, data, new RackService.Settings(Parts.LOOPBACK, 0, 0), 0);
        parts.worker(database);
        Eventually.until("the agent has joined", parts.uplink(host, farm.uplink("bench", data))::isConnected);
        url = farm.url();
        token = farm.adminToken();
        client = new FarmClient(url, token);
    }

    @Override
    public void close() {
        lifecycle.close();
    }
}
