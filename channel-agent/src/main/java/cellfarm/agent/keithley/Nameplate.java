package cellfarm.agent.keithley;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a unit answers to *IDN?. */
record Nameplate(String model, String serialNumber) {
    static final String QUERY = "*IDN?";
    private static final Pattern FORM =
            Pattern.compile(".*,\\s*MODEL\\s+([\\w-]+)\\s*,\\s*([\\w-]*)\\s*,.*", Pattern.CASE_INSENSITIVE);

    static @Nullable Nameplate parse(String line) {
        Matcher fields = FORM.matcher(line);
        return fields.matches() ? new Nameplate(fields.group(1), fields.group(2)) : null;
    }

    /** Why the driver cannot go on with this unit, or null. Variants such as the 2400-LV count as their model. */
    @Nullable
    String mismatch(Model expected) {
        String number = model.replaceFirst("-.*", "");
        if (number.equals(expected.number())) {
            return null;
        }
        return "the unit is a model " + model + " and the rack file says " + expected.number()
                + (Model.numbers().contains(number)
                        ? "; write 'model: " + number + "'"
                        : "; the driver knows only " + String.join(", ", Model.numbers()));
    }
}
