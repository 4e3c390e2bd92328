package cellfarm.schema.lot;

import java.util.Locale;

/** What a specification may set limits on. */
public enum Measure {
    VOLTAGE_V("voltage", "V", 1, 4),
    AC_RESISTANCE_OHM("1 kHz resistance", "mΩ", 1e3, 3),
    DC_RESISTANCE_OHM("DC resistance", "mΩ", 1e3, 3),
    SPECTRUM_SHAPE("spectrum shape", "σ", 1, 1),
    SELF_DISCHARGE_V_PER_DAY("self-discharge", "mV/day", 1e3, 3),
    CAPACITY_AH("capacity", "Ah", 1, 3);

    public final String label;
    /** What people are shown: the value times {@link #scale}, in this unit. */
    public final String unit;

    public final double scale;
    public final int decimals;

    Measure(String label, String unit, double scale, int decimals) {
        this.label = label;
        this.unit = unit;
        this.scale = scale;
        this.decimals = decimals;
    }

    public String format(double value) {
        return String.format(Locale.ROOT, "%." + decimals + "f %s", value * scale, unit);
    }

    /** Like "Capacity / Ah". */
    public String heading() {
        return Character.toUpperCase(label.charAt(0)) + label.substring(1) + " / " + unit;
    }
}
