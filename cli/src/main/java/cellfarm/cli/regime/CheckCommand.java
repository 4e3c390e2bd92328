package cellfarm.cli.regime;

import cellfarm.cli.commissioning.DriverOptions;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Shares;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.regime.DryRunner;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Try a regime on a simulated cell, and list its problems.")
final class CheckCommand implements Runnable {
    private static final int MOST_AMPLIFIERS = 64;

    @Mixin
    private Console console = new Console();

    @Mixin
    private SetOption parameters = new SetOption();

    @Parameters(paramLabel = "REGIME", description = "A regime file, or the name of a built-in regime.")
    private String regime = "";

    @Option(
            names = "--cell-type",
            required = true,
            paramLabel = "NAME|FILE",
            description = "A built-in cell type, or a file with your own.")
    private Path cellType = Path.of("");

    @Mixin
    private DriverOptions driver = new DriverOptions();

    @Option(names = "--amplifiers", paramLabel = "N", description = "Units in parallel on the channel (default: 1).")
    private int amplifiers = 1;

    @Option(
            names = "--initial-soc",
            paramLabel = "0..1",
            description = "The cell's state of charge at the start (default: 0.5).")
    private double initialSoc = DryRunner.USUAL_SOC;

    @Override
    public void run() {
        if (amplifiers < 1 || amplifiers > MOST_AMPLIFIERS) {
            throw new BadInputException("--amplifiers must be from 1 to " + MOST_AMPLIFIERS);
        }
        if (amplifiers > 1 && driver.model() != null) {
            throw new BadInputException("source-measure units cannot be put in parallel; leave out --amplifiers");
        }
        Shares.require("--initial-soc", initialSoc);
        Forecast forecast = forecast(CellTypeFiles.load(cellType));
        forecast.warnings()
                .forEach(warning -> console.warn(
                        (warning.line() > 0 ? regime + ":" + warning.line() + ": " : "") + warning.message()));
        if (forecast.valid() || console.wantsJson()) {
            console.result(forecast, () -> ForecastText.table(forecast, driver.model() == null));
        }
        if (!forecast.valid()) {
            throw new BadInputException(regime, forecast.problems());
        }
    }

    private Forecast forecast(CellType type) {
        RegimeSource source;
        try {
            source = RegimeFiles.load(regime, parameters.values());
        } catch (BadInputException e) {
            if (!console.wantsJson()) {
                throw e;
            }
            return Forecast.refusing(e.problems());
        }
        return DryRun.check(source, type, driver.capabilities().inParallel(amplifiers), initialSoc);
    }
}
