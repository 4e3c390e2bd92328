package cellfarm.cli.setup;

import cellfarm.cli.terminal.Console;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code cellfarm completion}. */
@Command(name = "completion", description = "Print a script that makes Tab complete commands and flags in bash or zsh.")
final class CompletionCommand implements Runnable {
    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec command;

    @Mixin
    private Console console = new Console();

    @Override
    public void run() {
        String script = AutoComplete.bash(command.root().name(), command.root().commandLine());
        console.result(Map.of("script", script), () -> script);
    }
}
