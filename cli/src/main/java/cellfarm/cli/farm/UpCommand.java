package cellfarm.cli.farm;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.rack.Rack;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm up}. */
@Command(name = "up", description = "Run a whole farm in one process, on the instruments of a rack file.")
final class UpCommand extends ServingCommand {
    @Mixin
    private RackOption rackOption = new RackOption();

    @Mixin
    private DataOption dataOption = new DataOption();

    @Mixin
    private ListenOptions listen = new ListenOptions();

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "For the console and the API (default: ${DEFAULT-VALUE}).")
    private int port = 8080;

    @Override
    protected int serve(Lifecycle lifecycle) throws InterruptedException {
        Rack rack = rackOption.read();
        List<HostedChannel> channels = RackOption.hosted(rack);
        DataFolder data = dataOption.open();
        Parts parts = new Parts(lifecycle, console);
        AgentHost host = parts.agents(data, channels);
        ListenOptions.Security security = listen.check(console);
        Database database = parts.database(data);
        Parts.Orchestrator orchestrator =
                parts.orchestrator(database, data, new RackService.Settings(listen.host(), 0, 0), port, security);
        parts.worker(database);
        parts.putChannelsFirst();
        parts.uplink(host, orchestrator.uplink(rack.agent(), data));
        console.result(
                Map.of("url", orchestrator.url(), "channels", channels.size()),
                () -> "The farm is up: " + orchestrator.signInLink());
        console.say("Ctrl-C halts every output and stops it.");
        lifecycle.awaitSignal();
        return 0;
    }
}
