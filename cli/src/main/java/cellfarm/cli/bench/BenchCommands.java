package cellfarm.cli.bench;

import java.util.List;

/** This package's subcommands. */
public final class BenchCommands {
    public static final List<Class<?>> ALL = List.of();

    private BenchCommands() {}
}
