package cellfarm.cli.setup;

import java.util.List;

/** This package's subcommands. */
public final class SetupCommands {
    public static final List<Class<?>> ALL = List.of(ConfigCommand.class, CompletionCommand.class);

    private SetupCommands() {}
}
