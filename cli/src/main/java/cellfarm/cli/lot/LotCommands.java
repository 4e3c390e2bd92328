package cellfarm.cli.lot;

import java.util.List;

/** This package's subcommands. */
public final class LotCommands {
    public static final List<Class<?>> ALL = List.of(LotCommand.class);

    private LotCommands() {}
}
