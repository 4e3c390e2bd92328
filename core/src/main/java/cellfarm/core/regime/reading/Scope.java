package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that the steps at one place in one file are read with.
 *
 * @param folder of that file, as a prefix of names; empty for the first file's
 * @param logging what the regime or the blocks around say; null if none does
 */
record Scope(
        Reading reading,
        String folder,
        Placeholders placeholders,
        Problems problems,
        @Nullable Logging logging) {
    CellType cell() {
        return reading.cell();
    }

    Limits limits() {
        return reading.limits();
    }

    Optional<YamlNode> filled(YamlNode map, String key) {
        return map.optional(key).map(placeholders::fill);
    }

    /** Reads a key's value, if it has one. A problem with it is noted. */
    <T> Optional<T> setting(YamlNode map, String key, Function<YamlNode, T> reader) {
        return map.optional(key).flatMap(node -> problems.attempt(() -> reader.apply(placeholders.fill(node))));
    }

    /** This scope with the map's {@code log}, if it has one. */
    Scope loggingAs(YamlNode map) {
        return setting(map, "log", node -> LoggingReader.read(node, cell()))
                .map(this::with)
                .orElse(this);
    }

    Scope with(Logging own) {
        return new Scope(reading, folder, placeholders, problems, own);
    }

    Step checked(Step step) {
        new StepSafety(cell(), limits(), problems).check(step);
        return step;
    }

    /** A file's name from the first file's folder, spelled one way only. */
    String nameOf(String written) {
        String slashed = written.replace('\\', '/');
        Deque<String> parts = new ArrayDeque<>();
        for (String part : (slashed.matches("(/|[a-zA-Z]:/).*") ? slashed : folder + slashed).split("/", -1)) {
            if (part.equals("..") && !parts.isEmpty() && !parts.getLast().matches("(\\.\\.)?")) {
                parts.removeLast();
            } else if (!part.equals(".")) {
                parts.addLast(part);
            }
        }
        return String.join("/", parts);
    }

    /** Another file's problems, at the entry that names that file. */
    static BadInputException within(String name, BadInputException refusal, YamlNode entry) {
        return new BadInputException(
                name,
                refusal.problems().stream()
                        .map(problem -> new Problem(
                                entry.line(),
                                "In " + name + (problem.line() > 0 ? ", line " + problem.line() : "") + ": "
                                        + problem.message()))
                        .toList());
    }
}
