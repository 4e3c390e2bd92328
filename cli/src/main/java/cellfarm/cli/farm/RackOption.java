package cellfarm.cli.farm;

import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.rack.RackReader;
import cellfarm.cli.terminal.UserFiles;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --rack} option. */
public final class RackOption {
    @Option(names = "--rack", paramLabel = "FILE", required = true, description = "The channels and their ports.")
    private Path file = Path.of("");

    Rack read() {
        return RackReader.read(file.toString(), UserFiles.readText(file));
    }

    static List<HostedChannel> hosted(Rack rack) {
        return rack.channels().stream().map(HostedChannel::of).toList();
    }
}
