package cellfarm.core.regime.reading;

import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads a list of steps. An entry with a problem is noted and left out, so that the rest are still checked. */
final class StepListReader {
    private static final long MAX_STEPS_RUN = 1_000_000_000;
    private static final List<String> BLOCK_KEYS = List.of("repeat", "block", "include", "steps");
    private static final List<String> STEP_KEYS = Stream.concat(
                    Stream.of("pulses", "profile"), ExcitationReader.KEYS.stream())
            .toList();

    private final Scope scope;

    StepListReader(Scope scope) {
        this.scope = scope;
    }

    List<Node> read(YamlNode list) {
        if (list.list().isEmpty()) {
            throw list.problem("'steps' needs at least one step.");
        }
        List<Node> nodes = new ArrayList<>();
        for (YamlNode entry : list.list()) {
            scope.reading().count(entry);
            scope.problems().attempt(() -> entry(entry)).ifPresent(nodes::addAll);
        }
        return requireFinite(nodes, list);
    }

    static List<Node> requireFinite(List<Node> nodes, YamlNode list) {
        if (stepsRun(nodes) > MAX_STEPS_RUN) {
            throw list.problem(
                    "With their repeats these are more than " + MAX_STEPS_RUN + " steps, which is the limit.");
        }
        return nodes;
    }

    private List<Node> entry(YamlNode entry) {
        if (entry.isList()) {
            // As a tuple is in PyBaMM.
            List<Node> steps = Cycles.without(read(entry));
            return steps.isEmpty() ? steps : List.of(new Repeat(entry.line(), 1, true, steps));
        }
        if (entry.isMap() && BLOCK_KEYS.stream().anyMatch(entry.map()::containsKey)) {
            return new BlockReader(entry, scope).read();
        }
        return List.of(scope.checked(step(scope.placeholders().fill(entry))));
    }

    private Step step(YamlNode entry) {
        PatternReader patterns = new PatternReader(entry, scope);
        if (!entry.isMap()) {
            return patterns.fromSentence().orElseGet(() -> SentenceReader.read(new Sentence(entry), scope));
        }
        if (entry.map().containsKey("pulses")) {
            return patterns.pulses();
        }
        if (entry.map().containsKey("profile")) {
            return patterns.profile();
        }
        for (String key : ExcitationReader.KEYS) {
            if (entry.map().containsKey(key)) {
                scope.problems().check(() -> entry.allowOnly(key));
                return ExcitationReader.fromMap(key, entry.line(), entry.required(key), scope.problems());
            }
        }
        String key = entry.map().keySet().stream().findFirst().orElse("");
        throw entry.problem("'" + key + ":' is not a step."
                + Suggestions.didYouMeanOrList(
                        key,
                        Stream.concat(BLOCK_KEYS.stream(), STEP_KEYS.stream()).toList())
                + " A sentence has no colon, as in 'Rest for 10 minutes'.");
    }

    private static long stepsRun(List<Node> nodes) {
        // Capped, so that no number of loops can overflow the sum.
        return nodes.stream()
                .mapToLong(node -> node instanceof Repeat repeat
                        ? Math.min(
                                MAX_STEPS_RUN + 1,
                                repeat.passes() * Math.min(MAX_STEPS_RUN + 1, stepsRun(repeat.steps())))
                        : 1)
                .sum();
    }
}
