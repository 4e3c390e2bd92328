package cellfarm.cli.farm;

import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.input.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm agent}. */
@Command(name = "agent", description = "Drive the channels of a rack file for an orchestrator.")
final class AgentCommand extends ServingCommand {
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[(.+)]|([^\\s:/]+)):(\\d{1,5})");

    @Mixin
    private RackOption rackOption = new RackOption();

    @Mixin
    private DataOption dataOption = new DataOption();

    @Option(
            names = "--orchestrator",
            paramLabel = "HOST:PORT",
            description = "Its MQTT endpoint. Default: CELLFARM_ORCHESTRATOR, or the file mqtt in --data.")
    private @Nullable String orchestrator;

    @Mixin
    private AgentCredentials credentials = new AgentCredentials();

    @Override
    int serve(Lifecycle lifecycle) throws InterruptedException {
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
        Matcher parts = ADDRESS.matcher(address);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 65_535) {
            throw new BadInputException("'" + address + "' is not an address; write HOST:PORT, as in 127.0.0.1:1883");
        }
        String secret = credentials.token(rack.agent(), data);
        return new Uplink.Settings(
                Objects.requireNonNullElse(parts.group(1), parts.group(2)),
                port,
                rack.agent(),
                secret, data.farmIdFile(), credentials.authorityPem(data));
    }
}
