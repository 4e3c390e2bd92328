package cellfarm.core.cell;

/**
 * What a cell must never be taken past. Currents are magnitudes.
 *
 * @param pulseS how long a current above the continuous limit, and up to the pulse limit, may last
 */
public record Limits(
        double minVoltageV,
        double maxVoltageV,
        double maxChargeCurrentA,
        double maxDischargeCurrentA,
        double pulseChargeCurrentA,
        double pulseDischargeCurrentA,
        double pulseS,
        double minTemperatureC,
        double maxTemperatureC,
        double minChargeTemperatureC,
        double maxChargeTemperatureC) {}
