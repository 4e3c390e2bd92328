package cellfarm.cli.farm;

import cellfarm.cli.tls.CertificatesCommand;
import java.util.List;

/** This package's subcommands. */
public final class FarmCommands {
    public static final List<Class<?>> ALL = List.of(
            DemoCommand.class,
            UpCommand.class,
            OrchestratorCommand.class,
            AgentCommand.class,
            WorkerCommand.class,
            CertificatesCommand.class);

    private FarmCommands() {}
}
