package cellfarm.core.regime.reading;

import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a list of steps. An entry with a problem is noted and left out, so that the rest are still checked. */
final class StepListReader {
    private static final int MAX_PASSES = 1_000_000;
    private static final long MAX_STEPS_RUN = 1_000_000_000;

    private final Placeholders placeholders;
    private final StepSafety safety;
    private final Problems problems;

    StepListReader(Placeholders placeholders, StepSafety safety, Problems problems) {
        this.placeholders = placeholders;
        this.safety = safety;
        this.problems = problems;
    }

    List<Node> read(YamlNode list) {
        if (list.list().isEmpty()) {
            throw list.problem("'steps' needs at least one step.");
        }
        List<Node> nodes = new ArrayList<>();
        for (YamlNode entry : list.list()) {
            problems.attempt(() -> entry(entry)).ifPresent(nodes::add);
        }
        if (stepsRun(nodes) > MAX_STEPS_RUN) {
            throw list.problem(
                    "With their repeats these are more than " + MAX_STEPS_RUN + " steps, which is the limit.");
        }
        return nodes;
    }

    private Node entry(YamlNode entry) {
        if (!entry.isMap()) {
            return checked(SentenceReader.read(new Sentence(placeholders.fill(entry)), safety.cell(), problems));
        }
        if (entry.map().containsKey("sweep")) {
            problems.check(() -> entry.allowOnly("sweep"));
            return checked(SweepReader.fromMap(entry.line(), placeholders.fill(entry.required("sweep")), problems));
        }
        if (entry.map().containsKey("repeat") || entry.map().containsKey("steps")) {
            return repeat(entry);
        }
        String key = entry.map().keySet().stream().findFirst().orElse("");
        throw entry.problem("'" + key + ":' is not a step." + Suggestions.didYouMean(key, List.of("repeat", "sweep"))
                + " Write 'repeat:', 'sweep:', or a sentence without a colon, like 'Rest for 10 minutes'.");
    }

    private Step checked(Step step) {
        safety.check(step);
        return step;
    }

    private Repeat repeat(YamlNode entry) {
        problems.check(() -> entry.allowOnly("repeat", "steps"));
        int passes = problems.attempt(() -> entry.required("repeat").integer(1, MAX_PASSES))
                .orElse(1);
        List<Node> steps = read(entry.required("steps"));
        return new Repeat(entry.line(), passes, isCycle(steps), steps);
    }

    /** A pass is a cycle when it both charges and discharges, and no loop inside it does. */
    private static boolean isCycle(List<Node> steps) {
        Set<Boolean> charging = Nodes.stepsIn(steps)
                .flatMap(step -> step.action() instanceof Action.Current current
                        ? Stream.of(current.current().value() > 0)
                        : Stream.empty())
                .collect(Collectors.toSet());
        return charging.size() == 2
                && Nodes.within(steps).noneMatch(node -> node instanceof Repeat inner && inner.cycle());
    }

    private static long stepsRun(List<Node> nodes) {
        // Capped, so that no number of loops can overflow the sum.
        return nodes.stream()
                .mapToLong(node -> node instanceof Repeat repeat
                        ? Math.min(MAX_STEPS_RUN + 1, repeat.passes() * stepsRun(repeat.steps()))
                        : 1)
                .sum();
    }
}
