package cellfarm.core.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** One spelling of a unit: a number in it, times the factor, plus the offset, is in the dimension's own unit. */
record Unit(Dimension dimension, BigDecimal factor, BigDecimal offset) {
    private static final Map<String, Unit> BY_SPELLING = spellings();
    private static final Map<List<Dimension>, Dimension> RATIOS = Map.of(
            List.of(Dimension.VOLTAGE, Dimension.TIME), Dimension.VOLTAGE_RATE,
            List.of(Dimension.TEMPERATURE, Dimension.TIME), Dimension.TEMPERATURE_RATE,
            List.of(Dimension.VOLTAGE, Dimension.TEMPERATURE), Dimension.VOLTAGE_PER_KELVIN);
    /** Nobody means megaamperes, but a capital M on these units may well mean mega. */
    private static final Pattern MEGA_OR_MILLI = Pattern.compile("M(?iu:hz|ohms?|ω|wh?)");

    static Unit named(String written) {
        String[] ratio = written.split("(?i)/| per ", -1);
        if (ratio.length == 2) {
            return ratio(inRatio(ratio[0]), inRatio(ratio[1]), written);
        }
        String compact = written.replaceAll("[ ·]", "");
        if (MEGA_OR_MILLI.matcher(compact).matches()) {
            throw new BadQuantityException("The M of '" + written + "' could mean mega or milli. Write m for milli.");
        }
        Unit unit = BY_SPELLING.get(compact.toLowerCase(Locale.ROOT));
        if (unit == null) {
            throw new BadQuantityException("'" + written + "' is not a known unit. Use A, C, V, W, Ohm, Ah, Wh or Hz"
                    + " (each also with u, m or k), ms, seconds, minutes, hours, days, °C, K or %.");
        }
        return unit;
    }

    static boolean isSpelled(String word) {
        return BY_SPELLING.containsKey(word.toLowerCase(Locale.ROOT));
    }

    BigDecimal convert(BigDecimal number) {
        return number.multiply(factor).add(offset);
    }

    /** Here C is a degree: a C-rate has no place in a ratio. */
    private static Unit inRatio(String written) {
        return named(written.strip().equalsIgnoreCase("c") ? "K" : written.strip());
    }

    private static Unit ratio(Unit above, Unit below, String written) {
        Dimension dimension = RATIOS.get(List.of(above.dimension, below.dimension));
        if (dimension == null) {
            throw new BadQuantityException("'" + written + "' is not a known unit. Use one like mV/s, K/min or mV/K.");
        }
        return new Unit(dimension, above.factor.divide(below.factor, MathContext.DECIMAL128), BigDecimal.ZERO);
    }

    private static Map<String, Unit> spellings() {
        Map<String, Unit> units = new HashMap<>();
        addPrefixed(units, Dimension.CURRENT, "a", "amp", "amps", "ampere", "amperes");
        addPrefixed(units, Dimension.C_RATE, "c");
        addPrefixed(units, Dimension.VOLTAGE, "v", "volt", "volts");
        addPrefixed(units, Dimension.POWER, "w", "watt", "watts");
        addPrefixed(units, Dimension.RESISTANCE, "ohm", "ohms", "ω");
        addPrefixed(units, Dimension.CHARGE, "ah", "a.h");
        addPrefixed(units, Dimension.ENERGY, "wh", "w.h");
        addPrefixed(units, Dimension.FREQUENCY, "hz", "hertz");
        addPrefixed(units, Dimension.TIME, "s", "sec", "secs", "second", "seconds");
        add(units, Dimension.TIME, "60", "m", "min", "mins", "minute", "minutes");
        add(units, Dimension.TIME, "3600", "h", "hr", "hrs", "hour", "hours");
        add(units, Dimension.TIME, "86400", "d", "day", "days");
        add(units, Dimension.TIME, "604800", "week", "weeks");
        add(units, Dimension.TEMPERATURE, "1", "°c", "ºc", "˚c", "℃", "oc", "degc", "degreesc", "celsius");
        add(units, Dimension.SHARE, "0.01", "%", "percent");
        Unit kelvin = new Unit(Dimension.TEMPERATURE, BigDecimal.ONE, new BigDecimal("-273.15"));
        units.put("k", kelvin);
        units.put("kelvin", kelvin);
        return Map.copyOf(units);
    }

    private static void addPrefixed(Map<String, Unit> units, Dimension dimension, String... names) {
        for (String name : names) {
            add(units, dimension, "1", name);
            add(units, dimension, "1e3", "k" + name, "kilo" + name);
            add(units, dimension, "1e-3", "m" + name, "milli" + name);
            // The micro sign and the Greek letter look alike and differ.
            add(units, dimension, "1e-6", "u" + name, "µ" + name, "μ" + name, "micro" + name);
        }
    }

    private static void add(Map<String, Unit> units, Dimension dimension, String factor, String... names) {
        for (String name : names) {
            units.put(name, new Unit(dimension, new BigDecimal(factor), BigDecimal.ZERO));
        }
    }
}
