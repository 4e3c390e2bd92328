package cellfarm.cli.farm;

import java.util.List;

/** This package's subcommands. */
public final class FarmCommands {
    public static final List<Class<?>> ALL = List.of();

    private FarmCommands() {}
}
