package cellfarm.cli.client;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "drain", description = "Let a channel finish its run and take no other.")
final class DrainCommand extends ClientCommand {
    @Parameters(paramLabel = "CHANNEL", description = "The channel's name.")
    private String channel = "";

    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            description = "Shown on runs that wait (default: ${DEFAULT-VALUE}).")
    private String reason = "maintenance";

    @Option(names = "--undo", description = "Put the channel back in service.")
    private boolean undoes;

    @Override
    protected void run(FarmClient client) {
        console.result(
                undoes ? client.undrain(channel) : client.drain(channel, reason),
                () -> "Channel " + channel
                        + (undoes ? " is back in service." : " takes no new run. One under way goes on."));
    }
}
