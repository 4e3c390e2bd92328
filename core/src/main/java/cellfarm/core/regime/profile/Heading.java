package cellfarm.core.regime.profile;

import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, such as {@code current_A}, {@code Test Time / s} or {@code I [mA]}, taken apart.
 *
 * @param name in lower case, with single spaces between its words
 * @param unit one of the heading's unit
 */
record Heading(String text, String name, Optional<Quantity> unit) {
    private static final Pattern WITH_UNIT =
            Pattern.compile("(.*[^\\s_/(\\[,])[\\s_/(\\[,]+([^\\s_/(\\[,)\\]]+)[\\s)\\]]*");
    private static final int MAX_CHARACTERS = 200;

    static Heading of(String text) {
        Matcher parts = WITH_UNIT.matcher(text.length() > MAX_CHARACTERS ? "" : text);
        Optional<Quantity> unit = parts.matches() ? unitOf(parts.group(2)) : Optional.empty();
        String name = unit.isPresent() ? parts.group(1) : text;
        return new Heading(
                text,
                name.toLowerCase(Locale.ROOT)
                        .replaceAll("[^a-z0-9]+", " ")
                        .strip()
                        .replaceFirst(" in$", ""),
                unit);
    }

    static Optional<Quantity> unitOf(String word) {
        try {
            return Quantity.isUnit(word) ? Optional.of(Quantity.parse("1 " + word)) : Optional.empty();
        } catch (BadQuantityException e) {
            // MW, which may be mega or milli: the regime has to say.
            return Optional.empty();
        }
    }

    /** How well it names the time: 0 not at all, 3 best. */
    int asTime() {
        if (name.matches("(test ?|total ?|elapsed ?|run ?)?time|t|seconds") || isDuration()) {
            return name.equals("t") && !has(Dimension.TIME) && unit.isPresent() ? 0 : isDuration() ? 2 : 3;
        }
        return !name.contains("step") && (name.contains("time") || has(Dimension.TIME)) ? 1 : 0;
    }

    boolean isDuration() {
        return name.matches("(step ?)?duration|dt");
    }

    /** How well it names what to play. A current goes before a power. */
    int asLevel() {
        if (name.matches("current|i|amps|amperes") || name.matches("c ?rate")) {
            return 4;
        }
        if (has(Dimension.CURRENT) || name.contains("current")) {
            return 3;
        }
        return name.matches("power|p|watts") ? 2 : has(Dimension.POWER) ? 1 : 0;
    }

    boolean isVoltage() {
        return name.matches("voltage|volts|[uv]|ewe|ecell");
    }

    /** The unit in the heading, or the one that the whole heading is. */
    Optional<Quantity> anyUnit() {
        return unit.or(() -> unitOf(name.matches("c ?rate") ? "C" : name));
    }

    private boolean has(Dimension dimension) {
        return unit.filter(one -> one.dimension() == dimension).isPresent();
    }
}
