package cellfarm.core.input;

import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A value in a user's YAML file, with its line. Scalars stay text until asked for as something else, so {@code 007} and
 * {@code no} survive. Whatever is not as asked gives a {@link BadInputException} with the file and line.
 */
public final class YamlNode {
    sealed interface Content {}

    record Text(String text) implements Content {}

    record Items(List<YamlNode> items) implements Content {}

    record Entries(Map<String, YamlNode> entries) implements Content {}

    private final String source;
    private final int line;
    private final int keyLine;
    private final String label;
    private final Content content;

    YamlNode(String source, int line, int keyLine, String label, Content content) {
        this.source = source;
        this.line = line;
        this.keyLine = keyLine;
        this.label = label;
        this.content = content;
    }

    /**
     * Reads one document of at most 1,000,000 characters, 40 levels, 1,000 aliases of lists or maps, and 100,000 values
     * with the aliases written out. Duplicate keys are refused.
     *
     * @param source the file's name, for messages
     */
    public static YamlNode parse(String source, String text) {
        return YamlComposer.compose(source, text);
    }

    public int line() {
        return line;
    }

    /** A refusal of this value, for the caller to throw. */
    public BadInputException problem(String message) {
        return new BadInputException(source, line, message);
    }

    public boolean isMap() {
        return content instanceof Entries;
    }

    public boolean isList() {
        return content instanceof Items;
    }

    public boolean isText() {
        return content instanceof Text;
    }

    /** The entries, in the file's order. */
    public Map<String, YamlNode> map() {
        if (content instanceof Entries map) {
            return map.entries();
        }
        throw problem(label + " must be a map: lines of 'key: value', with a space after the colon.");
    }

    public List<YamlNode> list() {
        if (content instanceof Items list) {
            return list.items();
        }
        throw problem(label + " must be a list: lines that start with '- '.");
    }

    public YamlNode required(String key) {
        return optional(key).orElseThrow(() -> problem(label + " needs a value for '" + key + "'."));
    }

    /** The key's value; empty if the key is missing or has nothing after it. */
    public Optional<YamlNode> optional(String key) {
        return Optional.ofNullable(map().get(key)).filter(value -> !value.isBlank());
    }

    /** Refuses every other key, with the nearest known one. Returns this node. */
    public YamlNode allowOnly(String... keys) {
        return allowOnly(List.of(keys));
    }

    public YamlNode allowOnly(Collection<String> keys) {
        Problems unknown = new Problems(source);
        map().forEach((key, value) -> {
            if (!keys.contains(key)) {
                String remedy = value.isBlank() && key.matches("\\d.*")
                        ? " Inside { }, a comma ends the value: write decimals with a point."
                        : Suggestions.didYouMeanOrList(key, keys);
                unknown.add(value.keyLine, "Unknown key '" + key + "'." + remedy);
            }
        });
        unknown.throwIfAny();
        return this;
    }

    /** The scalar as written, trimmed and never empty. */
    public String text() {
        if (content instanceof Text scalar && !isBlank()) {
            return scalar.text();
        }
        throw problem(label + (isText() ? " has no value." : " must be a single value, not a list or a map."));
    }

    /** The choice that the text names, in any letter case. */
    public String oneOf(Collection<String> choices) {
        String text = text();
        return choices.stream()
                .filter(text::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() ->
                        problem(label + " cannot be '" + text + "'." + Suggestions.didYouMeanOrList(text, choices)));
    }

    public double number() {
        return parsed(Numbers::parse);
    }

    /** A whole number from min to max. */
    public int integer(int min, int max) {
        // No decimals: to many, 1.000 is a thousand.
        double value = text().matches("[+-]?\\d+") ? number() : Double.NaN;
        if (value >= min && value <= max) {
            return (int) value;
        }
        throw problem(label + " must be a whole number from " + min + " to " + max + " in plain digits, not '" + text()
                + "'.");
    }

    public boolean bool() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw problem(label + " must be true or false, not '" + text() + "'.");
        };
    }

    /** A number with its unit, of one of these dimensions. */
    public Quantity quantity(Dimension... wanted) {
        return parsed(text -> Quantity.parse(text, wanted));
    }

    /** A copy in which each scalar's text is what the function makes of that scalar. Keys and lines stay. */
    public YamlNode replaceTexts(Function<YamlNode, String> replacement) {
        Content replaced = content;
        if (isMap()) {
            Map<String, YamlNode> entries = new LinkedHashMap<>();
            map().forEach((key, value) -> entries.put(key, value.replaceTexts(replacement)));
            replaced = new Entries(Collections.unmodifiableMap(entries));
        } else if (isList()) {
            replaced = new Items(
                    list().stream().map(item -> item.replaceTexts(replacement)).toList());
        } else if (!isBlank()) {
            replaced = new Text(replacement.apply(this));
        }
        return new YamlNode(source, line, keyLine, label, replaced);
    }

    int keyLine() {
        return keyLine;
    }

    private boolean isBlank() {
        return content instanceof Text scalar && scalar.text().isEmpty();
    }

    private <T> T parsed(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (BadQuantityException e) {
            throw problem(String.valueOf(e.getMessage()));
        }
    }
}
