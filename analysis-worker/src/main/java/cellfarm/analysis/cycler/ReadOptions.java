package cellfarm.analysis.cycler;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a user says about a file where its content does not. Flags and HTTP parameters share these names. */
public record ReadOptions(Map<String, String> values) {
    public static final ReadOptions NONE = new ReadOptions(Map.of());
    private static final List<String> NAMES = List.of(
            "time-column",
            "voltage-column",
            "current-column",
            "temperature-column",
            "time-unit",
            "voltage-unit",
            "current-unit",
            "positive",
            "time-zone",
            "date-order",
            "sheet");

    public ReadOptions {
        values = Map.copyOf(values);
        for (String name : values.keySet()) {
            if (!NAMES.contains(name)) {
                throw new BadInputException(
                        "'" + name + "' is no option for reading a file." + Suggestions.didYouMeanOrList(name, NAMES));
            }
        }
    }

    Optional<String> get(String name) {
        return Optional.ofNullable(values.get(name)).map(String::strip);
    }

    /** Whether the option has the first of its two values; empty when it is not given. */
    Optional<Boolean> either(String name, String first, String second) {
        return get(name).map(value -> {
            if (!value.equalsIgnoreCase(first) && !value.equalsIgnoreCase(second)) {
                throw new BadInputException(
                        "--" + name + " takes '" + first + "' or '" + second + "', not '" + value + "'");
            }
            return value.equalsIgnoreCase(first);
        });
    }

    ZoneId zone() {
        try {
            return get("time-zone").map(ZoneId::of).orElseGet(ZoneId::systemDefault);
        } catch (DateTimeException e) {
            throw new BadInputException("--time-zone takes a name such as Europe/Berlin, UTC or +02:00");
        }
    }
}
