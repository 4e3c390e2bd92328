package cellfarm.core.cell;

import cellfarm.core.units.Dimension;
import java.util.Locale;

/** The keys of a {@code limits} map, in a cell type or a regime. */
enum LimitKey {
    MIN_VOLTAGE(Dimension.VOLTAGE),
    MAX_VOLTAGE(Dimension.VOLTAGE),
    MAX_CHARGE_CURRENT(Dimension.CURRENT),
    MAX_DISCHARGE_CURRENT(Dimension.CURRENT),
    PULSE_CHARGE_CURRENT(Dimension.CURRENT),
    PULSE_DISCHARGE_CURRENT(Dimension.CURRENT),
    PULSE_TIME(Dimension.TIME),
    MIN_TEMPERATURE(Dimension.TEMPERATURE),
    MAX_TEMPERATURE(Dimension.TEMPERATURE),
    MIN_CHARGE_TEMPERATURE(Dimension.TEMPERATURE),
    MAX_CHARGE_TEMPERATURE(Dimension.TEMPERATURE);

    private final Dimension dimension;

    LimitKey(Dimension dimension) {
        this.dimension = dimension;
    }

    Dimension dimension() {
        return dimension;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isFloor() {
        return name().startsWith("MIN_");
    }

    double in(Limits limits) {
        return switch (this) {
            case MIN_VOLTAGE -> limits.minVoltageV();
            case MAX_VOLTAGE -> limits.maxVoltageV();
            case MAX_CHARGE_CURRENT -> limits.maxChargeCurrentA();
            case MAX_DISCHARGE_CURRENT -> limits.maxDischargeCurrentA();
            case PULSE_CHARGE_CURRENT -> limits.pulseChargeCurrentA();
            case PULSE_DISCHARGE_CURRENT -> limits.pulseDischargeCurrentA();
            case PULSE_TIME -> limits.pulseS();
            case MIN_TEMPERATURE -> limits.minTemperatureC();
            case MAX_TEMPERATURE -> limits.maxTemperatureC();
            case MIN_CHARGE_TEMPERATURE -> limits.minChargeTemperatureC();
            case MAX_CHARGE_TEMPERATURE -> limits.maxChargeTemperatureC();
        };
    }
}
