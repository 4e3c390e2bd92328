package cellfarm.cli.client;

import cellfarm.cli.terminal.Console;
import picocli.CommandLine.Mixin;

/** A command that talks to a farm. */
public abstract class ClientCommand implements Runnable {
    @Mixin
    protected Console console = new Console();

    @Mixin
    private FarmOptions farm = new FarmOptions();

    protected abstract void run(FarmClient client);

    @Override
    public final void run() {
        run(farm.client());
    }
}
