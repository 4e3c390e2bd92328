package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code ${cell.charge_voltage}} and its like, so that one regime serves many cell types. */
final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]{0,100})}");

    private final Map<String, String> values = new LinkedHashMap<>();

    Placeholders(CellType cell) {
        values.put("cell.capacity", Dimension.CHARGE.format(cell.capacityAh()));
        values.put("cell.nominal_voltage", Dimension.VOLTAGE.format(cell.nominalVoltageV()));
        values.put("cell.charge_voltage", Dimension.VOLTAGE.format(cell.chargeVoltageV()));
        values.put("cell.cutoff_voltage", Dimension.VOLTAGE.format(cell.cutoffVoltageV()));
        values.put("cell.charge_current", Dimension.CURRENT.format(cell.chargeCurrentA()));
        values.put("cell.charge_end_current", Dimension.CURRENT.format(cell.chargeEndCurrentA()));
        values.put("cell.discharge_current", Dimension.CURRENT.format(cell.dischargeCurrentA()));
    }

    YamlNode fill(YamlNode node) {
        return node.replaceTexts(scalar -> PLACEHOLDER
                .matcher(scalar.text())
                .replaceAll(
                        found -> Matcher.quoteReplacement(valueOf(found.group(1).strip(), scalar))));
    }

    private String valueOf(String name, YamlNode scalar) {
        String value = values.get(name);
        if (value == null) {
            throw scalar.problem(
                    "Unknown placeholder '" + name + "'." + Suggestions.didYouMeanOrList(name, values.keySet()));
        }
        return value;
    }
}
