package cellfarm.cli.client;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "clear", description = "Release a tripped channel, once you have seen that its cell is safe.")
final class ClearCommand extends ClientCommand {
    @Parameters(paramLabel = "CHANNEL", description = "The channel's name.")
    private String channel = "";

    @Override
    protected void run(FarmClient client) {
        console.result(client.clear(channel), () -> "Channel " + channel + " is clear.");
    }
}
