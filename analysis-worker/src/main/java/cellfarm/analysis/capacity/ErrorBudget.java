package cellfarm.analysis.capacity;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;

/** The standard deviations assumed of a calibrated channel and a cell. docs/indicators.md lists them. */
final class ErrorBudget {
    static final double CURRENT_GAIN = 0.001;
    static final double VOLTAGE_GAIN = 0.0005;
    /** The current's offset, as a C-rate. */
    static final double OFFSET_PER_H = 0.0001;
    /** How well "full" and "empty" repeat, as a share of the capacity. */
    static final double END_POINT = 0.001;
    /** How far the capacity may be from its rating until it is measured. */
    static final double UNMEASURED_CAPACITY = 0.1;

    private static final double OCV_TABLE_SOC = 0.02;
    private static final double RESTED_VOLTAGE = 0.003;
    private static final double UNRELAXED_VOLTAGE = 0.01;
    private static final double RELAXATION_S = 1200;

    private ErrorBudget() {}

    /** The share of charge that side reactions may take, where equal charge is taken for equal SoC. */
    static double chargeLoss(CellType cell) {
        return cell.chemistry() == Chemistry.LITHIUM_ION ? 0.002 : 0.05;
    }

    /** SoC, from 0 to 1, by the OCV table. Where the table is flat, sigma is wide. */
    static Measured socAtRest(CellType cell, double voltageV, double restedS) {
        double sigmaV = voltageV * (RESTED_VOLTAGE + UNRELAXED_VOLTAGE * Math.exp(-restedS / RELAXATION_S));
        double spread = cell.ocv().socAt(voltageV + 2 * sigmaV) - cell.ocv().socAt(voltageV - 2 * sigmaV);
        return Measured.of(cell.ocv().socAt(voltageV), spread / 4, OCV_TABLE_SOC);
    }
}
