package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.LimitsReader;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Node;
import cellfarm.core.units.Dimension;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One file of a regime, the first or an included one: its settings, its parameters and its steps. */
final class RegimeFile {
    private static final int MAX_NAME_CHARACTERS = 200;

    private final String fileName;
    private final YamlNode root;

    RegimeFile(String fileName, String text) {
        this.fileName = fileName;
        // JSON may be indented with tabs, which YAML forbids.
        root = YamlNode.parse(fileName, text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text);
        if (!root.isMap()) {
            throw root.problem("A regime has 'name:' and then 'steps:', with the list of steps below it.");
        }
    }

    String name() {
        if (isAurora()) {
            return AuroraReader.name(root, fileName);
        }
        YamlNode node = root.required("name");
        return oneLine(node, MAX_NAME_CHARACTERS);
    }

    static String oneLine(YamlNode node, int maxCharacters) {
        String name = node.text();
        if (name.length() > maxCharacters || name.chars().anyMatch(Character::isISOControl)) {
            throw node.problem("A name is one line of at most " + maxCharacters + " characters.");
        }
        return name;
    }

    String description() {
        return root.optional("description").map(YamlNode::text).orElse("");
    }

    /** Those that the regime is meant for. */
    List<Chemistry> chemistries() {
        List<String> names =
                Stream.of(Chemistry.values()).map(RegimeFile::spelled).toList();
        return root.optional("chemistries")
                .map(node -> (node.isList() ? node.list() : List.of(node))
                        .stream()
                                .map(one -> List.of(Chemistry.values()).get(names.indexOf(one.oneOf(names))))
                                .toList())
                .orElse(List.of(Chemistry.values()));
    }

    List<RegimeParameter> parameters(Problems problems) {
        return RegimeParameter.declaredIn(root, problems);
    }

    /** The steps, with these values for parameters. The scope's placeholders gain the parameters. */
    List<Node> steps(Map<String, String> given, Scope scope) {
        Problems problems = scope.problems();
        boolean complete = define(given, scope);
        if (isAurora()) {
            return new AuroraReader(root, scope).read();
        }
        problems.check(() -> root.allowOnly(
                "name",
                "description",
                "chemistries",
                "parameters",
                "limits",
                "max_net_charge",
                "c_rates",
                "log",
                "steps"));
        problems.check(() -> requireChemistry(scope.cell()));
        if (!complete) {
            return List.of();
        }
        scope.setting(root, "limits", node -> LimitsReader.tighten(node, scope.cell(), problems))
                .ifPresent(scope.reading()::tighten);
        scope.setting(root, "max_net_charge", RegimeFile::chargeAh).ifPresent(scope.reading()::limitNetCharge);
        problems.check(() -> scope.filled(root, "c_rates")
                .ifPresent(node -> scope.reading()
                        .chooseRates(node.oneOf(List.of("rated", "measured")).equals("measured"), node)));
        return new StepListReader(scope.loggingAs(root)).read(root.required("steps"));
    }

    private boolean isAurora() {
        return root.map().containsKey("method") && !root.map().containsKey("steps");
    }

    /** False if a parameter is left without a value, which would only make every step that uses it a problem too. */
    private boolean define(Map<String, String> given, Scope scope) {
        List<RegimeParameter> declared = parameters(scope.problems());
        List<String> names = declared.stream().map(RegimeParameter::name).toList();
        given.keySet().stream()
                .filter(name -> !names.contains(name))
                .sorted()
                .forEach(name -> scope.problems()
                        .add(
                                0,
                                "The regime has no parameter '" + name + "'."
                                        + (names.isEmpty() ? "" : Suggestions.didYouMeanOrList(name, names))));
        boolean complete = true;
        for (RegimeParameter parameter : declared) {
            Optional<String> value = scope.problems().attempt(() -> valueOf(parameter, given, scope.placeholders()));
            value.ifPresent(text -> scope.placeholders().define(parameter.name(), text));
            complete &= value.isPresent();
        }
        return complete;
    }

    private String valueOf(RegimeParameter parameter, Map<String, String> given, Placeholders placeholders) {
        String name = parameter.name();
        YamlNode at = Objects.requireNonNull(root.required("parameters").map().get(name));
        String value = Optional.ofNullable(given.get(name))
                .or(parameter::defaultValue)
                .filter(text -> !text.isBlank())
                .orElseThrow(() -> at.problem("The parameter '" + name + "' needs a value. Give one with --set " + name
                        + "=VALUE, or under 'with:' where the regime is included."));
        return placeholders.fill(value.strip(), at);
    }

    private void requireChemistry(CellType cell) {
        if (!chemistries().contains(cell.chemistry())) {
            throw root.required("chemistries")
                    .problem("This regime is for "
                            + chemistries().stream().map(RegimeFile::spelled).collect(Collectors.joining(" and "))
                            + " cells, and " + cell.name() + " is " + spelled(cell.chemistry()) + ".");
        }
    }

    private static double chargeAh(YamlNode node) {
        double chargeAh = node.quantity(Dimension.CHARGE).value();
        if (chargeAh <= 0) {
            throw node.problem("'" + node.text() + "' must be above zero.");
        }
        return chargeAh;
    }

    static String spelled(Chemistry chemistry) {
        return chemistry.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
