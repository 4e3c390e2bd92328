package cellfarm.cli;

import cellfarm.cli.setup.Examples;
import cellfarm.cli.setup.Settings;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code cellfarm} command. Exit status: 0 done, 2 bad input, 1 anything else. */
@Command(
        name = "cellfarm",
        description = "An open battery test farm.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        usageHelpWidth = 100)
public final class Main {
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 1;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "Settings in YAML (default: CELLFARM_CONFIG). See 'cellfarm config'.")
    @SuppressWarnings("UnusedVariable") // Settings has read it before the parser starts.
    private @Nullable Path configuration;

    private Main() {}

    public static void main(String[] args) {
        // With the usual 16 KiB, an export spends a fifth of its time handing pieces between threads.
        System.getProperties().putIfAbsent("jdk.httpclient.bufsize", "262144");
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    /** Runs one command and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        try {
            return parser(Settings.read(List.of(args), System.getenv()))
                    .setOut(out)
                    .setErr(err)
                    .execute(args);
        } catch (BadInputException e) {
            err.println("cellfarm: " + e.getMessage());
            return BAD_INPUT;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Every command, taking from the settings what its flags leave open. */
    public static CommandLine parser(Settings settings) {
        CommandLine commandLine = new CommandLine(new Main());
        Subcommands.ALL.forEach(commandLine::addSubcommand);
        Examples.addTo(commandLine);
        return commandLine
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setDefaultValueProvider(settings)
                .setExecutionStrategy(parsed -> execute(settings, parsed))
                .setParameterExceptionHandler((problem, unused) -> explainUsage(problem))
                .setExecutionExceptionHandler(Main::explainFailure);
    }

    private static int execute(Settings settings, ParseResult parsed) {
        Integer helped = CommandLine.executeHelpRequest(parsed);
        try {
            return helped != null ? helped : settings.apply(parsed, () -> new CommandLine.RunLast().execute(parsed));
        } catch (BadInputException e) {
            throw new CommandLine.ExecutionException(parsed.commandSpec().commandLine(), "a setting is wrong", e);
        }
    }

    private static int explainUsage(ParameterException problem) {
        CommandLine command = problem.getCommandLine();
        command.getErr().println("cellfarm: " + problem.getMessage());
        UnmatchedArgumentException.printSuggestions(problem, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    private static int explainFailure(Exception failure, CommandLine command, ParseResult unused) throws Exception {
        if (failure instanceof BadInputException || failure instanceof ExplainedException) {
            command.getErr().println("cellfarm: " + failure.getMessage());
            return failure instanceof BadInputException ? BAD_INPUT : FAILED;
        }
        throw failure;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "cellfarm "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
