package cellfarm.cli.chamber;

import java.util.List;

/** This package's subcommands. */
public final class ChamberCommands {
    public static final List<Class<?>> ALL = List.of(ChamberCommand.class);

    private ChamberCommands() {}
}
