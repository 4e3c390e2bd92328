package cellfarm.cli.analysis;

import cellfarm.cli.state.ModelCommand;
import java.util.List;

/** This package's subcommands. */
public final class AnalysisCommands {
    public static final List<Class<?>> ALL = List.of(AnalyzeCommand.class, ModelCommand.class);

    private AnalysisCommands() {}
}
