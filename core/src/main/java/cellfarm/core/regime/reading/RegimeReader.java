package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.cell.LimitsReader;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import java.util.List;
import java.util.Optional;

/** Reads a regime file for one cell type. */
public final class RegimeReader {
    private static final int MAX_NAME_CHARACTERS = 200;

    private RegimeReader() {}

    /** The regime, safe as far as can be told without running it; or a {@link BadInputException} with every problem. */
    public static Regime read(RegimeSource source, CellType cell) {
        YamlNode root = YamlNode.parse(source.fileName(), source.text());
        if (!root.isMap()) {
            throw root.problem("A regime has 'name:' and then 'steps:', with the list of steps below it.");
        }
        Problems problems = new Problems(source.fileName());
        problems.check(() -> root.allowOnly("name", "description", "limits", "steps"));
        source.parameters().keySet().stream()
                .sorted()
                .forEach(name -> problems.add(0, "The regime has no parameter '" + name + "'."));
        Placeholders placeholders = new Placeholders(cell);
        Optional<String> name = problems.attempt(() -> name(root.required("name")));
        Limits limits = root.optional("limits")
                .flatMap(node -> problems.attempt(() -> LimitsReader.tighten(placeholders.fill(node), cell, problems)))
                .orElse(cell.limits());
        StepListReader reader = new StepListReader(placeholders, new StepSafety(cell, limits, problems), problems);
        Optional<List<Node>> steps = problems.attempt(() -> reader.read(root.required("steps")));
        problems.throwIfAny();
        return new Regime(name.orElseThrow(), limits, steps.orElseThrow());
    }

    private static String name(YamlNode node) {
        String name = node.text();
        if (name.length() > MAX_NAME_CHARACTERS || name.chars().anyMatch(Character::isISOControl)) {
            throw node.problem("A name is one line of at most " + MAX_NAME_CHARACTERS + " characters.");
        }
        return name;
    }
}
