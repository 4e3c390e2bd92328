package cellfarm.cli.farm;

import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.input.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm agent}. */
@Command(name = "agent", description = "Drive the channels of a rack file for an orchestrator.")
final class AgentCommand extends ServingCommand {
    @Mixin
    private RackOption rackOption = new RackOption();

    @Mixin
    private DataOption dataOption = new DataOption();

    @Option(
            names = "--orchestrator",
            paramLabel = "HOST:PORT,...",
            description = "MQTT endpoints, tried in turn. Default: CELLFARM_ORCHESTRATOR, or the file mqtt in --data.")
    private @Nullable String orchestrator;

    @Mixin
    private AgentCredentials credentials = new AgentCredentials();

    @Override
    protected int serve(Lifecycle lifecycle) throws InterruptedException {
        Rack rack = rackOption.read();
        List<HostedChannel> channels = RackOption.hosted(rack);
        DataFolder data = dataOption.open();
        Uplink.Settings settings = settings(rack, data);
        Parts parts = new Parts(lifecycle, console);
        parts.uplink(parts.agents(data, channels), settings);
        console.result(
                Map.of("agent", rack.agent(), "channels", channels.size()),
                () -> "Agent " + rack.agent() + " is up. Ctrl-C halts every output and stops it.");
        lifecycle.awaitSignal();
        return 0;
    }

    private Uplink.Settings settings(Rack rack, DataFolder data) {
        String address = Optional.ofNullable(orchestrator)
                .or(() -> Parts.environment("CELLFARM_ORCHESTRATOR"))
                .or(() -> data.read("mqtt"))
                .orElseThrow(() -> new BadInputException("no orchestrator is named; give --orchestrator HOST:PORT"));
        List<NodeAddress> nodes = NodeAddress.parseAll(address);
        String secret = credentials.token(rack.agent(), data);
        return new Uplink.Settings(nodes, rack.agent(), secret, data.farmIdFile(), credentials.authorityPem(data));
    }
}
