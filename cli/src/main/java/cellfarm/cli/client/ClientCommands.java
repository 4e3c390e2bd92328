package cellfarm.cli.client;

import java.util.List;

/** This package's subcommands. */
public final class ClientCommands {
    public static final List<Class<?>> ALL = List.of(
            SubmitCommand.class,
            StatusCommand.class,
            SteerCommand.Pause.class,
            SteerCommand.Resume.class,
            SteerCommand.Skip.class,
            StopCommand.class,
            EstopCommand.class,
            DrainCommand.class,
            JobsCommand.class,
            RecomputeCommand.class,
            ClearCommand.class,
            LeadsCommand.class,
            ExportCommand.class,
            SummaryCommand.class,
            ImportCommand.class,
            CellCommand.class,
            TokenCommand.class,
            AuditCommand.class);

    private ClientCommands() {}
}
