package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code ${rate}}, {@code ${cell.charge_voltage}} and products such as {@code ${2.275 V * cell.series}}. */
final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]{0,100})}");
    /** The slash of C/20 or mV/K divides nothing. */
    private static final Pattern OPERATOR = Pattern.compile("\\*|(?<= )/(?= )|(?<=[a-z_]{2})/(?=\\d)");

    private static final Pattern NAME = Pattern.compile("[a-zA-Z_][\\w.]*");
    private static final int MAX_CHARACTERS = 2000;

    private final Map<String, String> values = new LinkedHashMap<>();

    Placeholders(CellType cell) {
        values.put("cell.capacity", Dimension.CHARGE.format(cell.capacityAh()));
        values.put("cell.nominal_voltage", Dimension.VOLTAGE.format(cell.nominalVoltageV()));
        values.put("cell.charge_voltage", Dimension.VOLTAGE.format(cell.chargeVoltageV()));
        values.put("cell.cutoff_voltage", Dimension.VOLTAGE.format(cell.cutoffVoltageV()));
        values.put("cell.charge_current", Dimension.CURRENT.format(cell.chargeCurrentA()));
        values.put("cell.charge_end_current", Dimension.CURRENT.format(cell.chargeEndCurrentA()));
        values.put("cell.discharge_current", Dimension.CURRENT.format(cell.dischargeCurrentA()));
        values.put("cell.resistance", Dimension.RESISTANCE.format(cell.resistanceOhm()));
        values.put("cell.min_voltage", Dimension.VOLTAGE.format(cell.limits().minVoltageV()));
        values.put("cell.max_voltage", Dimension.VOLTAGE.format(cell.limits().maxVoltageV()));
        values.put(
                "cell.max_charge_current",
                Dimension.CURRENT.format(cell.limits().maxChargeCurrentA()));
        values.put(
                "cell.max_discharge_current",
                Dimension.CURRENT.format(cell.limits().maxDischargeCurrentA()));
        values.put("cell.series", Integer.toString(cellsInSeries(cell)));
    }

    static int cellsInSeries(CellType cell) {
        double oneCellV = switch (cell.chemistry()) {
            case LITHIUM_ION -> 3.5;
            case NICKEL -> 1.2;
            case LEAD_ACID -> 2;
        };
        return (int) Math.max(1, Math.round(cell.nominalVoltageV() / oneCellV));
    }

    void define(String name, String value) {
        values.put(name, value);
    }

    YamlNode fill(YamlNode node) {
        return node.replaceTexts(scalar -> fill(scalar.text(), scalar));
    }

    /** Fills in a text, whose problems are reported at this node. */
    String fill(String text, YamlNode at) {
        if (!text.contains("${")) {
            return text;
        }
        String filled = text.length() > MAX_CHARACTERS
                ? text
                : PLACEHOLDER
                        .matcher(text)
                        .replaceAll(found ->
                                Matcher.quoteReplacement(valueOf(found.group(1).strip(), at)));
        if (filled.length() > MAX_CHARACTERS) {
            throw at.problem(
                    "With its placeholders filled in, a value may have " + MAX_CHARACTERS + " characters at most.");
        }
        return filled;
    }

    private String valueOf(String expression, YamlNode at) {
        List<String> operators =
                OPERATOR.matcher(expression).results().map(MatchResult::group).toList();
        if (operators.isEmpty()) {
            return named(expression, at);
        }
        try {
            return product(OPERATOR.split(expression, -1), operators, at);
        } catch (BadQuantityException e) {
            throw at.problem("'" + expression + "' cannot be worked out. " + e.getMessage());
        }
    }

    private String product(String[] terms, List<String> operators, YamlNode at) {
        double product = 1;
        Dimension dimension = null;
        for (int index = 0; index < terms.length; index++) {
            String term = terms[index].strip();
            String value = NAME.matcher(term).matches() ? named(term, at) : term;
            boolean divides = index > 0 && operators.get(index - 1).equals("/");
            double factor;
            if (value.matches("[-+\\d.,eE]+")) {
                factor = Numbers.parse(value);
            } else if (dimension == null && !divides) {
                Quantity quantity = Quantity.parse(value);
                dimension = quantity.dimension();
                factor = quantity.value();
            } else {
                throw at.problem(
                        "'" + value + "' must be a plain number: only one factor may have a unit, and no divisor.");
            }
            product = divides ? product / factor : product * factor;
        }
        return dimension == null ? Numbers.format(product) : dimension.format(product);
    }

    private String named(String name, YamlNode at) {
        String value = values.get(name);
        if (value == null) {
            throw at.problem(
                    "Unknown placeholder '" + name + "'." + Suggestions.didYouMeanOrList(name, values.keySet()));
        }
        return value;
    }
}
