package cellfarm.core.input;

import java.util.List;
import java.util.stream.Collectors;

/** Input that the user has to mend. The command line shows the message alone and exits with status 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    public BadInputException(String message) {
        super(message);
        this.problems = List.of(new Problem(0, message));
    }

    public BadInputException(String source, int line, String message) {
        this(source, List.of(new Problem(line, message)));
    }

    public BadInputException(String source, List<Problem> problems) {
        super(problems.stream()
                .map(problem ->
                        source + (problem.line() > 0 ? ", line " + problem.line() : "") + ": " + problem.message())
                .collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public List<Problem> problems() {
        return problems;
    }
}
