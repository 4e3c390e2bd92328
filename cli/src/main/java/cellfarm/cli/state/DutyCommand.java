package cellfarm.cli.state;

import picocli.CommandLine.Command;
import cellfarm.cli.terminal.Console;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.analysis.capacity.Measured;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import java.nio.file.Path;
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
