package cellfarm.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.Main;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** Other programs, and command lines as a shell would split them. */
final class Shell {
    static final Path ROOT = Path.of(System.getProperty("cellfarm.root"));
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    private Shell() {}

    /** Runs a program to its end, clear of any farm's settings. A program without a path must be on the PATH. */
    static Cli run(Path folder, Map<String, String> environment, Object... words) throws IOException {
        List<String> command =
                new ArrayList<>(Stream.of(words).map(String::valueOf).toList());
        if (!command.get(0).contains("/")) {
            command.set(0, Needs.program(command.get(0)).toString());
        }
        Path err = Files.createTempFile("cellfarm-test-", ".txt");
        try {
            ProcessBuilder builder =
                    new ProcessBuilder(command).directory(folder.toFile()).redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("CELLFARM_"));
            builder.environment().putAll(environment);
            Process process = builder.start();
            process.getOutputStream().close();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Cli(process.onExit().join().exitValue(), out, Files.readString(err));
        } finally {
            Files.delete(err);
        }
    }

    /** All that a program printed, which must have succeeded. */
    static String succeed(Path folder, Object... words) throws IOException {
        Cli ended = run(folder, Map.of(), words);
        assertThat(ended.status()).as(ended.out() + ended.err()).isZero();
        return ended.out() + ended.err();
    }

    /** The arguments after the program's name, up to a redirection or a comment. */
    static List<String> argumentsOf(String line) {
        return WORD.matcher(line)
                .results()
                .takeWhile(word -> !List.of(">", "|", "#").contains(word.group()))
                .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                .skip(1)
                .toList();
    }

    /** The command that the arguments would run, with its options as parsed. Nothing is run. */
    static CommandSpec parse(Settings settings, List<String> arguments) {
        ParseResult parsed = Main.parser(settings).parseArgs(arguments.toArray(String[]::new));
        while (parsed.hasSubcommand()) {
            parsed = parsed.subcommand();
        }
        return parsed.commandSpec();
    }

    static Settings noSettings() {
        return Settings.read(List.of(), Map.of());
    }
}
