package cellfarm.cli;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    /** Runs one command and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine commandLine = new CommandLine(new Main());
        Subcommands.ALL.forEach(commandLine::addSubcommand);
        int status = commandLine
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((problem, unused) -> explainUsage(problem))
                .setExecutionExceptionHandler(Main::explainFailure)
                .execute(args);
        out.flush();
        err.flush();
        return status;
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
