package cellfarm.cli.analysis;

import cellfarm.cli.spectra.DrtCommand;
import cellfarm.cli.spectra.FitCommand;
import cellfarm.cli.spectra.SpectrumCommand;
import cellfarm.cli.state.DutyCommand;
import cellfarm.cli.state.LifeCommand;
import cellfarm.cli.state.SocCommand;
import cellfarm.cli.state.TrendCommand;
import picocli.CommandLine.Command;

/** Groups the analyses of files. */
@Command(
        name = "analyze",
        description = "Analyse a file, with no server.",
        subcommands = {
            ImpedanceCommand.class,
            PrbsCommand.class,
            SpectrumCommand.class,
            FitCommand.class,
            DrtCommand.class,
            CyclesCommand.class,
            PulsesCommand.class,
            SocCommand.class,
            DutyCommand.class,
            LifeCommand.class,
            TrendCommand.class,
        })
final class AnalyzeCommand {}
