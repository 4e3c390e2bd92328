package cellfarm.cli.simulator;

import java.util.List;

/** This package's subcommands. */
public final class SimulatorCommands {
    public static final List<Class<?>> ALL = List.of(SimulatorCommand.class);

    private SimulatorCommands() {}
}
