package cellfarm.cli.regime;

import cellfarm.cli.terminal.Console;
import cellfarm.core.regime.RegimeSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Print a built-in regime's file, to read or to start your own from.")
final class ShowCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Parameters(paramLabel = "NAME", description = "A name from 'cellfarm regime list'.")
    private String name = "";

    @Override
    public void run() {
        RegimeSource source = RegimeFiles.builtIn(name);
        console.result(source, () -> source.text().stripTrailing());
    }
}
