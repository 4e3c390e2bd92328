package cellfarm.cli.client;

import java.util.List;

/** This package's subcommands. */
public final class ClientCommands {
    public static final List<Class<?>> ALL = List.of();

    private ClientCommands() {}
}
