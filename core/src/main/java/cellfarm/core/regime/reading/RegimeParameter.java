package cellfarm.core.regime.reading;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A value that a regime leaves to whoever runs it.
 *
 * @param defaultValue as written; empty when a value must be given
 */
public record RegimeParameter(String name, Optional<String> defaultValue, String description) {
    private static final int MAX_PARAMETERS = 200;

    /** Those that a regime declares, in its order. */
    static List<RegimeParameter> declaredIn(YamlNode root, Problems problems) {
        Map<String, YamlNode> entries =
                root.optional("parameters").map(YamlNode::map).orElse(Map.of());
        if (entries.size() > MAX_PARAMETERS) {
            throw root.required("parameters").problem("A regime may have " + MAX_PARAMETERS + " parameters at most.");
        }
        return entries.keySet().stream()
                .flatMap(name -> problems.attempt(() -> read(name, root.required("parameters"))).stream())
                .toList();
    }

    private static RegimeParameter read(String name, YamlNode parameters) {
        Optional<YamlNode> entry = parameters.optional(name);
        if (!name.matches("[a-zA-Z]\\w{0,39}")) {
            throw entry.orElse(parameters)
                    .problem("'" + name
                            + "' cannot name a parameter. Use a letter, then up to 39 letters, digits or _.");
        }
        if (entry.isEmpty() || !entry.get().isMap()) {
            return new RegimeParameter(name, entry.map(YamlNode::text), "");
        }
        YamlNode map = entry.get().allowOnly("default", "description");
        return new RegimeParameter(
                name,
                map.optional("default").map(YamlNode::text),
                map.optional("description").map(YamlNode::text).orElse(""));
    }
}
