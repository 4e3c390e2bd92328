package cellfarm.cli.commissioning;

import java.util.List;

/** This package's subcommands. */
public final class CommissioningCommands {
    public static final List<Class<?>> ALL =
            List.of(PortsCommand.class, DoctorCommand.class, CalibrateCommand.class, HaltCommand.class);

    private CommissioningCommands() {}
}
