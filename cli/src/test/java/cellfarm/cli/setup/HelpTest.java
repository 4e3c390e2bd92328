package cellfarm.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import cellfarm.cli.Cli;
import cellfarm.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class HelpTest {
    private final CommandLine parser = Main.parser(Shell.noSettings());

    @Test
    void everyCommandsHelpEndsInExamples() {
        assertThat(commandsUnder(parser)
                        .filter(command -> !command.getUsageMessage().contains("Examples:"))
                        .map(command -> command.getCommandSpec().qualifiedName()))
                .as("commands that need a line in cli/src/main/resources/cellfarm/cli/setup/examples.txt")
                .isEmpty();
        assertThat(Cli.run("cell", "--help").out()).contains("cellfarm cell add A17", "cellfarm cell show A17");
        assertThat(Cli.run("drain", "--help").out()).contains("# Put it back").doesNotContain("estop");
    }

    @Test
    void everyExampleParsesAndSaysWhatItIsFor() {
        assertThat(Examples.all()).allSatisfy(example -> {
            assertThat(example.purpose()).as(example.line()).isNotBlank();
            assertThat(example.commandUnder(parser.getCommandSpec()).parent()).isNotNull();
            assertThatCode(() ->
                            parser.parseArgs(Shell.argumentsOf(example.line()).toArray(String[]::new)))
                    .as(example.line())
                    .doesNotThrowAnyException();
        });
    }

    @Test
    void theCommandsInTheInstallationAndOperationsPagesParse() throws IOException {
        for (String page : List.of("install.md", "operations.md")) {
            assertThat(Files.readAllLines(Shell.ROOT.resolve("docs/" + page)))
                    .filteredOn(line -> line.startsWith("cellfarm ") && !line.contains("--version"))
                    .isNotEmpty()
                    .allSatisfy(line -> parser.parseArgs(Shell.argumentsOf(line).toArray(String[]::new)));
        }
    }

    @Test
    void bashCompletesCommandsAndFlags(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("completion"), Cli.run("completion").out());
        String tab = """
                source completion
                compopt() { :; } # It works only at a terminal.
                tab() { COMP_WORDS=(cellfarm "$@"); COMP_CWORD=$#; COMP_LINE="cellfarm $*"; _complete_cellfarm; echo "${COMPREPLY[*]}"; }
                tab unarc; tab analyze imp; tab backup --ke
                """;

        assertThat(Shell.succeed(folder, "bash", "-c", tab).lines())
                .containsExactly("unarchive", "impedance", "--keep");
    }

    private static Stream<CommandLine> commandsUnder(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HelpTest::commandsUnder));
    }
}
