package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says each step of an aurora-unicycler method, in their order, as a sentence, which is then read like any other. */
final class AuroraSentences {
    static final List<String> KINDS = List.of(
            "open_circuit_voltage",
            "constant_current",
            "constant_voltage",
            "impedance_spectroscopy",
            "voltage_scan",
            "tag",
            "loop");

    private static final Pattern FRACTION = Pattern.compile("(?i)([-+]?)([\\d.]*)([CD]?)([\\d.]*)/([\\d.]+)");
    private static final int DEFAULT_POINTS_PER_DECADE = 10;

    private final double sampleAh;
    private final CellType cell;
    private final Limits limits;
    private double lastEndV = Double.NaN;
    private double lastCurrentA;

    /** Without a sample's capacity, which is then 0, C-rates refer to the cell type's. */
    AuroraSentences(double sampleAh, CellType cell, Limits limits) {
        this.sampleAh = sampleAh;
        this.cell = cell;
        this.limits = limits;
    }

    String of(String kind, YamlNode entry) {
        double reachedV = lastEndV;
        lastEndV = Double.NaN;
        return switch (kind) {
            case "open_circuit_voltage" ->
                "Rest" + endings(keys(entry, "until_time_s"), Optional.empty(), "until_time_s");
            case "constant_current" -> current(keys(entry, "rate_C", "current_mA", "until_time_s", "until_voltage_V"));
            case "constant_voltage" ->
                hold(keys(entry, "voltage_V", "until_time_s", "until_rate_C", "until_current_mA"), reachedV);
            case "voltage_scan" -> scan(keys(entry, "start_voltage_V", "end_voltage_V", "scan_rate_mV_per_s"));
            default ->
                sweep(keys(
                        entry,
                        "amplitude_mA",
                        "amplitude_V",
                        "start_frequency_Hz",
                        "end_frequency_Hz",
                        "points_per_decade",
                        "measures_per_point",
                        "drift_correction"));
        };
    }

    /** Aurora takes null, an empty text and zero alike for no value. */
    static Optional<Double> number(YamlNode map, String key) {
        return map.optional(key).map(YamlNode::number).filter(value -> value != 0);
    }

    /** Python writes some whole numbers as 3.0. */
    static int whole(YamlNode node, int most) {
        return node.replaceTexts(scalar -> scalar.text().replaceFirst("\\.0$", ""))
                .integer(1, most);
    }

    private String current(YamlNode entry) {
        double currentA = currentA(entry, "rate_C", "current_mA")
                .orElseThrow(
                        () -> entry.problem("A constant_current step needs rate_C or current_mA, other than zero."));
        Optional<Double> endV = number(entry, "until_voltage_V");
        lastEndV = endV.orElse(Double.NaN);
        lastCurrentA = currentA;
        return (currentA > 0 ? "Charge at " : "Discharge at ")
                + amperes(currentA)
                + endings(entry, endV.map(Dimension.VOLTAGE::format), "until_time_s or until_voltage_V");
    }

    /** A hold at the voltage that a current has just reached goes on under that current. */
    private String hold(YamlNode entry, double reachedV) {
        double voltageV = entry.required("voltage_V").number();
        double mostA =
                voltageV >= cell.ocv().voltageAtV(0.5) ? limits.maxChargeCurrentA() : limits.maxDischargeCurrentA();
        String limit =
                voltageV == reachedV && Math.abs(lastCurrentA) < mostA ? " limited to " + amperes(lastCurrentA) : "";
        return "Hold at " + Dimension.VOLTAGE.format(voltageV) + limit
                + endings(
                        entry,
                        currentA(entry, "until_rate_C", "until_current_mA").map(AuroraSentences::amperes),
                        "until_time_s, until_rate_C or until_current_mA");
    }

    private static String scan(YamlNode entry) {
        return "Scan from "
                + Dimension.VOLTAGE.format(entry.required("start_voltage_V").number())
                + " to "
                + Dimension.VOLTAGE.format(entry.required("end_voltage_V").number())
                + " at "
                + Numbers.format(Math.abs(entry.required("scan_rate_mV_per_s").number())) + " mV/s";
    }

    /** The amplifier excites with a current: for a voltage, with the one that gives it across the cell's resistance. */
    private String sweep(YamlNode entry) {
        Optional<Double> givenA = number(entry, "amplitude_mA").map(milliamps -> milliamps / 1000);
        Optional<Double> givenV = number(entry, "amplitude_V");
        if (givenA.isPresent() == givenV.isPresent()) {
            throw entry.problem("An impedance_spectroscopy step needs amplitude_mA or amplitude_V, and not both.");
        }
        double mostA = Math.min(limits.maxChargeCurrentA(), limits.maxDischargeCurrentA());
        double amplitudeA = givenA.orElseGet(() -> Math.min(mostA, givenV.orElseThrow() / cell.resistanceOhm()));
        return "Sweep from "
                + Dimension.FREQUENCY.format(
                        entry.required("start_frequency_Hz").number())
                + " to "
                + Dimension.FREQUENCY.format(entry.required("end_frequency_Hz").number())
                + " at " + Dimension.CURRENT.format(amplitudeA) + " with "
                + entry.optional("points_per_decade")
                        .map(node -> whole(node, 99))
                        .orElse(DEFAULT_POINTS_PER_DECADE)
                + " points per decade";
    }

    private static String endings(YamlNode entry, Optional<String> value, String keys) {
        List<String> endings = Stream.of(
                        number(entry, "until_time_s").map(timeS -> " for " + Dimension.TIME.format(timeS)),
                        value.map(words -> " until " + words))
                .flatMap(Optional::stream)
                .toList();
        if (endings.isEmpty()) {
            throw entry.problem("This step never ends. Give " + keys + ".");
        }
        return String.join(" or", endings);
    }

    /** The rate goes first where both are given. */
    private Optional<Double> currentA(YamlNode entry, String rateKey, String currentKey) {
        return entry.optional(rateKey)
                .map(AuroraSentences::rate)
                .filter(rate -> rate != 0)
                .map(rate -> rate * (sampleAh > 0 ? sampleAh : cell.capacityAh()))
                .or(() -> number(entry, currentKey).map(milliamps -> milliamps / 1000));
    }

    private static double rate(YamlNode node) {
        Matcher fraction = FRACTION.matcher(node.text().replace(" ", ""));
        try {
            if (!fraction.matches()) {
                return Numbers.parse(node.text());
            }
            String above = fraction.group(2) + fraction.group(4);
            boolean discharges =
                    fraction.group(3).equalsIgnoreCase("D") != fraction.group(1).equals("-");
            double rate = (above.isEmpty() ? 1 : Numbers.parse(above)) / Numbers.parse(fraction.group(5));
            if (Double.isFinite(rate)
                    && (fraction.group(2).isEmpty() || fraction.group(4).isEmpty())) {
                return discharges ? -rate : rate;
            }
        } catch (BadQuantityException e) {
            throw notARate(node);
        }
        throw notARate(node);
    }

    private static BadInputException notARate(YamlNode node) {
        return node.problem(
                "'" + node.text() + "' is not a rate. Write one like 0.5, C/3, 2C/3 or, to discharge, D/2.");
    }

    private static YamlNode keys(YamlNode entry, String... keys) {
        return entry.allowOnly(
                Stream.concat(Stream.of("step", "id"), Stream.of(keys)).toList());
    }

    private static String amperes(double currentA) {
        return Dimension.CURRENT.format(Math.abs(currentA));
    }
}
