package cellfarm.cli.lot;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import picocli.CommandLine.Parameters;

/** A command that acts on one lot. */
abstract class OneLotCommand extends ClientCommand {
    @Parameters(index = "0", paramLabel = "LOT", description = "The lot's name.")
    private String name = "";

    abstract void run(LotClient lot);

    @Override
    protected final void run(FarmClient client) {
        run(new LotClient(client, name));
    }
}
