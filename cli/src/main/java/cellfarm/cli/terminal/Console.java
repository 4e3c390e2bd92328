package cellfarm.cli.terminal;

import cellfarm.core.message.Json;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, and the two streams as it arranges them. Commands take it as a mixin. */
public final class Console {
    @Spec(Spec.Target.MIXEE)
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec command;

    @Option(names = "--json", description = "Print one JSON document; all else goes to standard error.")
    private boolean json;

    /** Prints the command's result: the document with {@code --json}, otherwise the text. */
    public void result(Object document, Supplier<String> text) {
        try {
            command.commandLine()
                    .getOut()
                    .println(
                            json
                                    ? Json.MAPPER
                                            .writerWithDefaultPrettyPrinter()
                                            .writeValueAsString(document)
                                    : text.get());
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Prints a line for people, which stays out of a script's JSON. */
    public void say(String line) {
        (json ? command.commandLine().getErr() : command.commandLine().getOut()).println(line);
    }

    public void warn(String line) {
        command.commandLine().getErr().println("warning: " + line);
    }

    public boolean wantsJson() {
        return json;
    }
}
