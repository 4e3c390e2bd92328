package cellfarm.cli.setup;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The examples that end each command's help, from {@code examples.txt}. */
public final class Examples {
    private static final String SECTION = "examples";

    /** A command line, and what it is for. */
    record Example(String purpose, String line) {
        /** The command that it runs. */
        CommandSpec commandUnder(CommandSpec root) {
            CommandSpec command = root;
            List<String> words = List.of(line.split(" ", -1));
            for (String word : words.subList(1, words.size())) {
                CommandLine next = command.subcommands().get(word);
                if (next == null) {
                    break;
                }
                command = next.getCommandSpec();
            }
            return command;
        }
    }

    private Examples() {}

    /** Call it once the subcommands are in place. The file is read only when help is shown. */
    public static void addTo(CommandLine root) {
        List<String> keys = new ArrayList<>(root.getHelpSectionKeys());
        keys.add(SECTION);
        root.getHelpSectionMap().put(SECTION, help -> section(help.commandSpec()));
        root.setHelpSectionMap(root.getHelpSectionMap()).setHelpSectionKeys(keys);
    }

    static List<Example> all() {
        try (InputStream in = Objects.requireNonNull(Examples.class.getResourceAsStream("examples.txt"))) {
            List<Example> examples = new ArrayList<>();
            String purpose = "";
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                if (line.startsWith("# ")) {
                    purpose = line.substring(2);
                } else if (!line.isBlank()) {
                    examples.add(new Example(purpose, line));
                    purpose = "";
                }
            }
            return examples;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A command's own, and the first of each subcommand. The top level has too many, and shows the file's first few. */
    private static String section(CommandSpec command) {
        Set<String> shown = new HashSet<>();
        List<String> lines = new ArrayList<>();
        for (Example example : command.parent() == null ? all().subList(0, 4) : all()) {
            String name = example.commandUnder(command.root()).qualifiedName();
            if (name.equals(command.qualifiedName())
                    || (name.startsWith(command.qualifiedName() + " ") && shown.add(name))) {
                lines.addAll(List.of("  # " + example.purpose(), "  " + example.line()));
            }
        }
        String end = System.lineSeparator();
        return lines.isEmpty() ? "" : end + "Examples:" + end + String.join(end, lines) + end;
    }
}
