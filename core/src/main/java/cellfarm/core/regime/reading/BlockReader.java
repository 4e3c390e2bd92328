package cellfarm.core.regime.reading;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.LoopEnding;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads an entry that holds steps, its own or another regime's, which it may name, repeat or switch off. */
final class BlockReader {
    static final int MAX_PASSES = 1_000_000;
    static final int MAX_NAME_CHARACTERS = 100;

    /** The bound of a loop that has endings and no count. */
    private static final int UNCOUNTED_PASSES = 10_000;

    private final YamlNode entry;
    private final Scope scope;

    BlockReader(YamlNode entry, Scope scope) {
        this.entry = entry;
        this.scope = scope.loggingAs(entry);
    }

    List<Node> read() {
        scope.problems()
                .check(() -> entry.allowOnly(
                        "repeat", "until", "block", "cycle", "when", "log", "steps", "include", "with"));
        if (!scope.setting(entry, "when", YamlNode::bool).orElse(true)) {
            return List.of();
        }
        Optional<Integer> passes = scope.setting(entry, "repeat", node -> node.integer(1, MAX_PASSES));
        Optional<String> name = scope.setting(entry, "block", node -> RegimeFile.oneLine(node, MAX_NAME_CHARACTERS));
        Optional<Boolean> cycle = scope.setting(entry, "cycle", YamlNode::bool);
        boolean hasEndings = entry.optional("until").isPresent();
        for (String key : List.of("repeat", "until", "block", "cycle", "when")) {
            if (entry.map().containsKey(key) && !(hasEndings && key.equals("repeat"))) {
                scope.problems().check(() -> entry.required(key));
            }
        }
        List<Node> steps = steps();
        boolean loops = passes.isPresent() || hasEndings;
        if (steps.isEmpty() || (!loops && name.isEmpty() && cycle.isEmpty())) {
            return steps;
        }
        return List.of(new Repeat(
                entry.line(),
                passes.orElse(hasEndings ? UNCOUNTED_PASSES : 1),
                cycle.orElseGet(() -> loops && Cycles.isCycle(steps, scope.cell())),
                name.orElse(""),
                scope.setting(entry, "until", node -> until(node, steps)).orElse(List.of()),
                cycle.orElse(false) ? Cycles.without(steps) : steps));
    }

    private List<Node> steps() {
        if (entry.map().containsKey("include")) {
            if (entry.map().containsKey("steps")) {
                throw entry.problem("An entry has 'include' or 'steps', not both. Start a new one with '- '.");
            }
            return included();
        }
        entry.optional("with")
                .ifPresent(node ->
                        scope.problems().add(node.line(), "'with' gives values to an 'include', and here is none."));
        return new StepListReader(scope).read(entry.required("steps"));
    }

    private List<LoopEnding> until(YamlNode node, List<Node> steps) {
        Sentence sentence = new Sentence(node, "Repeat until " + PatternReader.alternatives(node));
        return new LoopEndingReader(sentence, steps, scope.cell(), scope.limits()).read(scope.problems());
    }

    private List<Node> included() {
        String written = scope.placeholders().fill(entry.required("include")).text();
        boolean isFile = written.matches("(?s).*[./\\\\].*");
        if (!isFile && !BuiltInRegimes.isName(written)) {
            throw entry.problem("There is no built-in regime '" + written + "'."
                    + Suggestions.didYouMean(written, BuiltInRegimes.names())
                    + " Name a file with its extension, as in '" + written + ".yaml'.");
        }
        String name = isFile ? scope.nameOf(written) : written.toLowerCase(Locale.ROOT);
        String folder = isFile ? name.substring(0, name.lastIndexOf('/') + 1) : scope.folder();
        Map<String, String> given = new HashMap<>();
        scope.filled(entry, "with").ifPresent(with -> with.map().forEach((key, value) -> given.put(key, value.text())));
        return scope.reading().include(name, entry, text -> {
            Problems own = new Problems(name);
            Scope inner = new Scope(scope.reading(), folder, new Placeholders(scope.cell()), own, scope.logging());
            List<Node> steps = own.attempt(() -> new RegimeFile(name, text).steps(given, inner))
                    .orElse(List.of());
            try {
                own.throwIfAny();
            } catch (BadInputException e) {
                throw Scope.within(name, e, entry);
            }
            return atLine(steps, entry.line());
        });
    }

    /** Included steps stand at the line that includes them: a line means one of the first file. */
    private static List<Node> atLine(List<Node> nodes, int line) {
        List<Node> moved = new ArrayList<>();
        for (Node node : nodes) {
            if (node instanceof Repeat loop) {
                moved.add(new Repeat(
                        line, loop.passes(), loop.cycle(), loop.name(), loop.until(), atLine(loop.steps(), line)));
            } else if (node instanceof Step step) {
                moved.add(new Step(line, step.text(), step.action(), step.endings(), step.logging()));
            }
        }
        return moved;
    }
}
