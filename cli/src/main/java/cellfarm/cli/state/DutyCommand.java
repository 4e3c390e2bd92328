package cellfarm.cli.state;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.cli.terminal.Console;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm analyze duty}. */
@Command(name = "duty", description = "Say whether a modelled cell can deliver or take a current or power for a time.")
public final class DutyCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private DutyOptions duty = new DutyOptions();

    @Option(names = "--model", required = true, paramLabel = "MODEL", description = "A file from 'model cell'.")
    private Path model = Path.of("");

    @Override
    public void run() {
        EquivalentCell cell = ModelFiles.read(model, EquivalentCell.FORMAT);
        duty.judge(console, cell, cell.capacityAh(), new Measured(1, cell.resistanceSigma()));
    }
}
