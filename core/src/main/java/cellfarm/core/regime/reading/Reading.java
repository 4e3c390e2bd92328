package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Regime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the files of one regime share while it is read: the limits so far, and how much of its size is used up. */
final class Reading {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_INCLUDES = 500;
    private static final int MAX_INCLUDED_CHARACTERS = 2_000_000;
    private static final int MAX_ENTRIES = 50_000;
    private static final int MAX_PROFILE_LINES = 1_000_000;

    /** Ends the reading at once. Any other problem is noted, and the reading goes on. */
    static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Abandoned(String message) {
            super(message);
        }
    }

    private final CellType cell;
    private final Function<String, Optional<String>> files;
    private final List<String> including = new ArrayList<>();
    private Limits limits;
    private boolean tightenedLate;
    private double maxNetChargeAh = Double.POSITIVE_INFINITY;
    private @Nullable Boolean ratesOfMeasured;
    private int line;
    private int entries;
    private int includes;
    private long includedCharacters;
    private long profileLines;

    Reading(CellType cell, Limits limits, Function<String, Optional<String>> files) {
        this.cell = cell;
        this.limits = limits;
        this.files = files;
    }

    CellType cell() {
        return cell;
    }

    Limits limits() {
        return limits;
    }

    /** The first file's line that is being read. */
    int line() {
        return line;
    }

    /** Whether an included file has tightened limits that earlier steps were held against. */
    boolean tightenedLate() {
        return tightenedLate;
    }

    Regime regime(String name, List<Node> steps) {
        return new Regime(name, limits, Boolean.TRUE.equals(ratesOfMeasured), maxNetChargeAh, steps);
    }

    void tighten(Limits other) {
        Limits both = new Limits(
                Math.max(limits.minVoltageV(), other.minVoltageV()),
                Math.min(limits.maxVoltageV(), other.maxVoltageV()),
                Math.min(limits.maxChargeCurrentA(), other.maxChargeCurrentA()),
                Math.min(limits.maxDischargeCurrentA(), other.maxDischargeCurrentA()),
                Math.min(limits.pulseChargeCurrentA(), other.pulseChargeCurrentA()),
                Math.min(limits.pulseDischargeCurrentA(), other.pulseDischargeCurrentA()),
                Math.min(limits.pulseS(), other.pulseS()),
                Math.max(limits.minTemperatureC(), other.minTemperatureC()),
                Math.min(limits.maxTemperatureC(), other.maxTemperatureC()),
                Math.max(limits.minChargeTemperatureC(), other.minChargeTemperatureC()),
                Math.min(limits.maxChargeTemperatureC(), other.maxChargeTemperatureC()));
        tightenedLate |= !including.isEmpty() && !both.equals(limits);
        limits = both;
    }

    void limitNetCharge(double chargeAh) {
        maxNetChargeAh = Math.min(maxNetChargeAh, chargeAh);
    }

    /** The first file chooses. One that it includes may only agree. */
    void chooseRates(boolean measured, YamlNode at) {
        if (including.isEmpty()) {
            ratesOfMeasured = measured;
        } else if (measured != Boolean.TRUE.equals(ratesOfMeasured)) {
            throw at.problem(
                    "C-rates refer to one capacity throughout a run. Give the including regime the same 'c_rates'.");
        }
    }

    void count(YamlNode entry) {
        line = including.isEmpty() ? entry.line() : line;
        require(++entries <= MAX_ENTRIES, "has more than " + MAX_ENTRIES + " entries");
    }

    String profile(String name, YamlNode entry) {
        String text = file(name, entry);
        profileLines += text.lines().count();
        require(profileLines <= MAX_PROFILE_LINES, "plays more than " + MAX_PROFILE_LINES + " lines of profiles");
        return text;
    }

    /** What the reader makes of another regime's text. */
    List<Node> include(String name, YamlNode entry, Function<String, List<Node>> reader) {
        if (including.contains(name)) {
            throw new Abandoned("A regime may not include itself: "
                    + String.join(" includes ", including.subList(including.indexOf(name), including.size()))
                    + " includes " + name + ".");
        }
        String text = BuiltInRegimes.isName(name)
                ? files.apply(name).orElseGet(() -> BuiltInRegimes.text(name))
                : file(name, entry);
        includedCharacters += text.length();
        require(including.size() < MAX_DEPTH, "nests includes more than " + MAX_DEPTH + " deep");
        require(++includes <= MAX_INCLUDES, "has more than " + MAX_INCLUDES + " includes");
        require(
                includedCharacters <= MAX_INCLUDED_CHARACTERS,
                "includes more than " + MAX_INCLUDED_CHARACTERS + " characters");
        including.add(name);
        try {
            return reader.apply(text);
        } finally {
            including.remove(including.size() - 1);
        }
    }

    private String file(String name, YamlNode entry) {
        return files.apply(name)
                .orElseThrow(() ->
                        entry.problem("There is no file '" + name + "'. Its name counts from the regime's folder."));
    }

    private static void require(boolean fine, String excess) {
        if (!fine) {
            throw new Abandoned("Written out, the regime " + excess + ", which is the limit.");
        }
    }
}
