package cellfarm.cli.client;

import java.util.List;

/** This package's subcommands. */
public final class ClientCommands {
    public static final List<Class<?>> ALL = List.of(
            SubmitCommand.class,
            StatusCommand.class,
            StopCommand.class,
            ClearCommand.class,
            ExportCommand.class,
            CellCommand.class);

    private ClientCommands() {}
}
