package cellfarm.cli;

import cellfarm.cli.analysis.AnalysisCommands;
import cellfarm.cli.client.ClientCommands;
import cellfarm.cli.farm.FarmCommands;
import cellfarm.cli.faults.FaultTestCommand;
import cellfarm.cli.regime.RegimeCommand;
import cellfarm.cli.simulator.SimulatorCommands;
import java.util.List;
import java.util.stream.Stream;

/** Every subcommand, in the order that help lists them. */
final class Subcommands {
    static final List<Class<?>> ALL = Stream.of(
                    FarmCommands.ALL,
                    SimulatorCommands.ALL,
                    ClientCommands.ALL,
                    List.<Class<?>>of(RegimeCommand.class),
                    AnalysisCommands.ALL,
                    List.<Class<?>>of(FaultTestCommand.class))
            .flatMap(List::stream)
            .toList();

    private Subcommands() {}
}
