package cellfarm.core.input;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Gathers a file's problems, so that its author sees them all at once. */
public final class Problems {
    private static final int MAX_PROBLEMS = 200;

    private final String source;
    private final Set<Problem> found = new LinkedHashSet<>();

    public Problems(String source) {
        this.source = source;
    }

    public void add(int line, String message) {
        if (found.size() < MAX_PROBLEMS) {
            found.add(new Problem(line, message));
        } else {
            found.add(new Problem(0, "Only the first " + MAX_PROBLEMS + " problems are listed."));
        }
    }

    /** What the reading gives; or empty, with its {@link BadInputException} noted. */
    public <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (BadInputException e) {
            e.problems().forEach(problem -> add(problem.line(), problem.message()));
            return Optional.empty();
        }
    }

    /** Runs a check, and notes its {@link BadInputException}. */
    public void check(Runnable check) {
        attempt(() -> {
            check.run();
            return true;
        });
    }

    /** Throws one {@link BadInputException} with all that was found, in order of lines. */
    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new BadInputException(
                    source,
                    found.stream()
                            .sorted(Comparator.comparingInt(Problem::line))
                            .toList());
        }
    }
}
