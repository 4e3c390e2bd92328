package cellfarm.analysis.record;

import cellfarm.analysis.table.Row;
import cellfarm.core.message.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The three columns of a record: the names they go by, best first, and their units. */
enum Signal {
    TIME(
            "Test Time / s",
            "s, ms, µs, min or h",
            "s|secs?|seconds?",
            "testtime",
            "totaltime",
            "elapsedtime",
            "time",
            "t",
            "unixtime",
            "timestamp",
            "steptime"),
    VOLTAGE(
            "Voltage / V",
            "V, mV or µV",
            "v|volts?",
            "voltage",
            "cellvoltage",
            "terminalvoltage",
            "ecell",
            "ewe",
            "potential",
            "volts",
            "v",
            "u",
            "e"),
    CURRENT("Current / A", "A, mA or µA", "a|amps?|amperes?", "current", "cellcurrent", "amps", "i");

    private static final Map<String, Double> PREFIXES = Map.of(
            "", 1.0, "m", 1e-3, "milli", 1e-3, "u", 1e-6, "µ", 1e-6, "μ", 1e-6, "micro", 1e-6, "n", 1e-9, "k", 1e3);

    final String exampleHeading;
    final String knownUnits;
    private final Pattern unit;
    private final String names;

    Signal(String exampleHeading, String knownUnits, String baseUnit, String... names) {
        this.exampleHeading = exampleHeading;
        this.knownUnits = knownUnits;
        this.unit = Pattern.compile("(.*?)(?:" + baseUnit + ")");
        this.names = " " + String.join(" ", names) + " ";
    }

    /** Lower for a better name; negative for one that is not this signal's. */
    int rank(Heading heading) {
        return names.indexOf(" " + heading.name() + " ");
    }

    /** Seconds, volts or amperes in one of a unit. No cell sees megavolts, so letter case does not matter. */
    OptionalDouble factor(String unitText) {
        String text = unitText.toLowerCase(Locale.ROOT);
        if (this == TIME && text.matches("min|mins|minutes?")) {
            return OptionalDouble.of(60);
        }
        if (this == TIME && text.matches("h|hrs?|hours?")) {
            return OptionalDouble.of(3600);
        }
        Matcher matcher = unit.matcher(text);
        Double factor = matcher.matches() ? PREFIXES.get(matcher.group(1)) : null;
        return factor == null ? OptionalDouble.empty() : OptionalDouble.of(factor);
    }

    String noun() {
        return Json.nameOf(this);
    }

    /** The columns of a row that may hold this signal, best first. */
    List<Candidate> candidatesIn(Row row) {
        List<Candidate> candidates = new ArrayList<>();
        for (int column = 0; column < row.cells().size(); column++) {
            for (Heading heading : Heading.readings(row.cell(column))) {
                if (rank(heading) >= 0) {
                    // A known unit outranks any name: "T / degC" is not the time, nor "Current Range" the current.
                    int doubt = factor(heading.unit()).isPresent()
                            ? 0
                            : heading.unit().isEmpty() ? 1 : 2;
                    candidates.add(new Candidate(column, heading.unit(), doubt * names.length() + rank(heading)));
                }
            }
        }
        candidates.sort(Comparator.comparingInt(Candidate::rank));
        return candidates;
    }

    /** A column whose heading fits. */
    record Candidate(int column, String unit, int rank) {}
}
