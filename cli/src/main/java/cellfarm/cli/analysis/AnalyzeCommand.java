package cellfarm.cli.analysis;

import picocli.CommandLine.Command;

/** Groups the analyses of files. */
@Command(name = "analyze", description = "Analyse a file, with no server.", subcommands = ImpedanceCommand.class)
final class AnalyzeCommand {}
