package cellfarm.cli.analysis;

import java.util.List;

/** This package's subcommands. */
public final class AnalysisCommands {
    public static final List<Class<?>> ALL = List.of(AnalyzeCommand.class);

    private AnalysisCommands() {}
}
