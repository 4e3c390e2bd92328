package cellfarm.analysis.cycler;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of unit in cyclers' headings. No cell sees megavolts, so letter case does not matter. */
enum UnitKind {
    TIME("s|secs?|seconds?", "s, ms, min, h or d"),
    VOLTAGE("v|volts?", "V, mV or µV"),
    CURRENT("a|amps?|amperes?", "A, mA or µA"),
    CHARGE("ah|amphrs?|amperehours?", "Ah or mAh"),
    ENERGY("wh|watthrs?|watthours?", "Wh or mWh"),
    TEMPERATURE("", "°C"),
    NONE("", "");

    private static final Map<String, Double> PREFIXES = Map.of(
            "", 1.0, "m", 1e-3, "milli", 1e-3, "u", 1e-6, "µ", 1e-6, "μ", 1e-6, "micro", 1e-6, "n", 1e-9, "k", 1e3);

    final String known;
    private final Pattern prefixed;

    UnitKind(String base, String known) {
        this.known = known;
        prefixed = Pattern.compile("(" + "|m|milli|u|µ|μ|micro|n|k" + ")(?:" + base + ")");
    }

    /** Base units in one of this unit. A clock's unit, such as h:min:s, is a second. */
    OptionalDouble factor(String unit) {
        String text = unit.toLowerCase(Locale.ROOT).replaceAll("[ .·-]", "");
        if (this == TEMPERATURE || this == NONE) {
            // A degree sign may have become anything on its way here.
            return (this == NONE
                            ? text.matches("1|dimensionless")
                            : text.matches("\\P{Alnum}{0,3}(deg|o)?c|celsius|\\P{Alnum}{1,3}"))
                    ? OptionalDouble.of(1)
                    : OptionalDouble.empty();
        }
        if (this == TIME && text.matches("min|mins|minutes?|h|hrs?|hours?|d|days?|.*h:m.*")) {
            return OptionalDouble.of(
                    text.contains(":") ? 1 : text.startsWith("m") ? 60 : text.startsWith("h") ? 3600 : 86_400);
        }
        Matcher matcher = prefixed.matcher(text);
        return matcher.matches()
                ? OptionalDouble.of(PREFIXES.getOrDefault(matcher.group(1), 1.0))
                : OptionalDouble.empty();
    }
}
