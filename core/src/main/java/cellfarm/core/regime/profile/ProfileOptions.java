package cellfarm.core.regime.profile;

import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import java.util.List;
import java.util.Optional;

/**
 * What a regime says about its profile's file. Whatever is empty is told from the file.
 *
 * @param timeColumn a heading, or a number from 1
 * @param column that of the current or power, named the same way
 */
public record ProfileOptions(
        Optional<String> timeColumn,
        Optional<String> timeUnit,
        Optional<String> column,
        Optional<String> unit,
        Optional<Boolean> positiveCharges,
        double scale) {
    public static final List<String> KEYS = List.of("time_column", "time_unit", "column", "unit", "positive", "scale");
    public static final ProfileOptions NONE = new ProfileOptions(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), 1);

    public static ProfileOptions of(YamlNode entry) {
        return new ProfileOptions(
                entry.optional("time_column").map(YamlNode::text),
                entry.optional("time_unit").map(node -> unit(node, Dimension.TIME)),
                entry.optional("column").map(YamlNode::text),
                entry.optional("unit").map(node -> unit(node, Dimension.CURRENT, Dimension.C_RATE, Dimension.POWER)),
                entry.optional("positive")
                        .map(node -> node.oneOf(List.of("charge", "discharge")).equals("charge")),
                entry.optional("scale").map(ProfileOptions::scale).orElse(1.0));
    }

    private static String unit(YamlNode node, Dimension... wanted) {
        node.replaceTexts(scalar -> "1 " + scalar.text()).quantity(wanted);
        return node.text();
    }

    private static double scale(YamlNode node) {
        double scale =
                node.text().endsWith("%") ? node.quantity(Dimension.SHARE).value() : node.number();
        if (scale <= 0) {
            throw node.problem("'scale' must be above zero. To turn the sign, write 'positive: discharge'.");
        }
        return scale;
    }
}
