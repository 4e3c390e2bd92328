package cellfarm.core.cell;

/**
 * A cell's data sheet. Currents are magnitudes.
 *
 * @param chargeVoltageV where the standard charge turns to constant voltage
 * @param cutoffVoltageV where the standard discharge ends
 * @param resistanceOhm roughly the DC resistance at half charge and room temperature
 */
public record CellType(
        String name,
        Chemistry chemistry,
        double capacityAh,
        double nominalVoltageV,
        double chargeVoltageV,
        double cutoffVoltageV,
        double chargeCurrentA,
        double chargeEndCurrentA,
        double dischargeCurrentA,
        double resistanceOhm,
        OcvCurve ocv,
        Limits limits) {}
