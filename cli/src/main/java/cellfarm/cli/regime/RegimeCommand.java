package cellfarm.cli.regime;

import picocli.CommandLine.Command;

/** Groups what can be done with a regime without a farm. */
@Command(
        name = "regime",
        description = "Check a regime, or look at the built-in ones.",
        subcommands = {CheckCommand.class, ListCommand.class, ShowCommand.class})
public final class RegimeCommand {}
