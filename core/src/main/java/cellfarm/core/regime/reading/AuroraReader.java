package cellfarm.core.regime.reading;

import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads an aurora-unicycler protocol: its settings, tags and loops. {@link AuroraSentences} has the steps. */
final class AuroraReader {
    private static final int MAX_NESTING = 20;
    private static final double OFF = Double.POSITIVE_INFINITY;

    private final YamlNode root;
    private final Scope scope;
    private final Map<String, Integer> tags = new HashMap<>();
    private final Deque<Span> spans = new ArrayDeque<>();

    /** A step or a loop, and the positions in the method that it covers. */
    private record Span(int first, int last, int nesting, Node node) {}

    AuroraReader(YamlNode root, Scope scope) {
        this.root = root;
        this.scope = root.optional("record")
                .flatMap(record -> scope.problems().attempt(() -> logging(record)))
                .map(scope::with)
                .orElse(scope);
    }

    /** The sample's name, unless that is still aurora's stand-in; then the file's. */
    static String name(YamlNode root, String fileName) {
        return root.optional("sample")
                .flatMap(sample -> sample.optional("name"))
                .filter(name -> !name.text().equals("$NAME"))
                .map(name -> RegimeFile.oneLine(name, BlockReader.MAX_NAME_CHARACTERS))
                .orElseGet(() -> fileName.replaceAll("(?s)^.*[/\\\\]|(?i)\\.json$|\\p{Cc}", "")
                        .replaceFirst("^$", "aurora"));
    }

    List<Node> read() {
        Problems problems = scope.problems();
        problems.check(() -> root.allowOnly("unicycler", "sample", "record", "safety", "method"));
        problems.check(() -> root.optional("safety").ifPresent(this::tighten));
        double capacityAh = problems.attempt(this::capacityAh).orElse(0.0);
        AuroraSentences sentences = new AuroraSentences(capacityAh, scope.cell(), scope.limits());
        YamlNode method = root.required("method");
        if (method.list().isEmpty()) {
            throw method.problem("'method' needs at least one step.");
        }
        int position = 0;
        for (YamlNode entry : method.list()) {
            int at = ++position;
            scope.reading().count(entry);
            problems.check(() -> add(entry, at, sentences));
        }
        if (tags.size() == position) {
            throw method.problem("'method' needs at least one step that is not a tag.");
        }
        return StepListReader.requireFinite(spans.stream().map(Span::node).toList(), method);
    }

    private void add(YamlNode entry, int position, AuroraSentences sentences) {
        String kind = entry.required("step").oneOf(AuroraSentences.KINDS);
        switch (kind) {
            case "tag" -> {
                String tag = RegimeFile.oneLine(
                        entry.allowOnly("step", "id", "tag").required("tag"), BlockReader.MAX_NAME_CHARACTERS);
                if (tags.putIfAbsent(tag, position) != null) {
                    throw entry.problem("The tag '" + tag + "' is already used. Give each its own name.");
                }
            }
            case "loop" -> loop(entry.allowOnly("step", "id", "loop_to", "cycle_count"), position);
            default -> {
                Step step = SentenceReader.read(new Sentence(entry, sentences.of(kind, entry)), scope);
                spans.addLast(new Span(position, position, 0, scope.checked(step)));
            }
        }
    }

    private void loop(YamlNode entry, int position) {
        int passes = AuroraSentences.whole(entry.required("cycle_count"), BlockReader.MAX_PASSES);
        String target = entry.optional("loop_to").map(YamlNode::text).orElse("1");
        int first =
                tags.containsKey(target) ? tags.get(target) : target.matches("\\d{1,9}") ? Integer.parseInt(target) : 0;
        if (first < 1 || first >= position || (tags.containsKey(target) && first == position - 1)) {
            throw entry.problem("A loop goes back over at least one step, to an earlier tag or position, and '" + target
                    + "' is none." + (first == 0 ? Suggestions.didYouMean(target, tags.keySet()) : ""));
        }
        Deque<Span> inside = new ArrayDeque<>();
        while (!spans.isEmpty() && spans.getLast().last() >= first) {
            inside.addFirst(spans.removeLast());
        }
        if (inside.isEmpty()) {
            if (IntStream.range(first, position).allMatch(tags::containsValue)) {
                throw entry.problem("This loop holds only tags. Loop back to a step.");
            }
            return;
        }
        if (IntStream.range(inside.getFirst().first(), first).anyMatch(at -> !tags.containsValue(at))) {
            throw entry.problem("This loop goes back into another. One loop must lie wholly inside the other.");
        }
        int nesting = 1 + inside.stream().mapToInt(Span::nesting).max().orElse(0);
        if (nesting > MAX_NESTING) {
            throw new Reading.Abandoned("Loops are nested more than " + MAX_NESTING + " deep, which is the limit.");
        }
        List<Node> steps = inside.stream().map(Span::node).toList();
        String name = tags.containsKey(target) ? target : "";
        spans.addLast(new Span(
                first,
                position,
                nesting,
                new Repeat(entry.line(), passes, Cycles.isCycle(steps, scope.cell()), name, List.of(), steps)));
    }

    /** 0 if the file gives none. */
    private double capacityAh() {
        return root.optional("sample")
                .flatMap(sample -> positive(sample.allowOnly("name", "capacity_mAh"), "capacity_mAh", 1e-3))
                .orElse(0.0);
    }

    /** Aurora's limits guard the instrument too, and are often wide: where they are, the cell type's stay. */
    private void tighten(YamlNode safety) {
        safety.allowOnly(
                "max_voltage_V", "min_voltage_V", "max_current_mA", "min_current_mA", "max_capacity_mAh", "delay_s");
        double chargeA = safety.optional("max_current_mA").map(YamlNode::number).orElse(OFF) / 1000;
        double dischargeA =
                -safety.optional("min_current_mA").map(YamlNode::number).orElse(-OFF) / 1000;
        if (chargeA < 0 || dischargeA < 0) {
            throw safety.problem(
                    "max_current_mA limits the charge and is positive; min_current_mA, the discharge, and is negative.");
        }
        scope.reading()
                .tighten(new Limits(
                        safety.optional("min_voltage_V").map(YamlNode::number).orElse(-OFF),
                        safety.optional("max_voltage_V").map(YamlNode::number).orElse(OFF),
                        chargeA,
                        dischargeA,
                        chargeA,
                        dischargeA,
                        OFF,
                        -OFF,
                        OFF,
                        -OFF,
                        OFF));
        if (scope.limits().minVoltageV() >= scope.limits().maxVoltageV()) {
            throw safety.problem("These voltages leave no range within the limits of "
                    + scope.cell().name() + ".");
        }
        positive(safety, "max_capacity_mAh", 1e-3).ifPresent(scope.reading()::limitNetCharge);
    }

    private static Logging logging(YamlNode record) {
        record.allowOnly("time_s", "voltage_V", "current_mA");
        return new Logging(
                positive(record, "time_s", 1).orElse(0.0),
                positive(record, "voltage_V", 1).orElse(OFF),
                positive(record, "current_mA", 1e-3).orElse(OFF));
    }

    private static Optional<Double> positive(YamlNode map, String key, double factor) {
        Optional<Double> value = AuroraSentences.number(map, key);
        if (value.orElse(0.0) < 0) {
            throw map.required(key).problem("'" + key + "' cannot be negative.");
        }
        return value.map(number -> number * factor);
    }
}
