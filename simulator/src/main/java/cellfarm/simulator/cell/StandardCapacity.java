package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;

/** What a type's standard charge, ten minutes' rest and standard discharge deliver, found by stepping a fresh cell. */
final class StandardCapacity {
    private static final int STEPS_PER_CAPACITY = 2000;
    /** Ends the charge of a type whose gassing current never falls to its end current. */
    private static final int MOST_STEPS = 10 * STEPS_PER_CAPACITY;

    private StandardCapacity() {}

    static double capacityAh(CellModel model, double ambientC) {
        CellType type = model.type();
        SimulatedCell cell = new SimulatedCell(model, 0.5);
        cell.setAmbientC(ambientC);
        cell.advanceAtCurrent(0, 10 * model.thermalTimeConstantS());
        double stepS = model.capacityAs() / type.chargeCurrentA() / STEPS_PER_CAPACITY;
        for (int step = 0; step < MOST_STEPS && (step == 0 || cell.currentA() > type.chargeEndCurrentA()); step++) {
            double neededA = cell.currentToReachA(type.chargeVoltageV(), stepS);
            cell.advanceAtCurrent(Math.max(-type.chargeCurrentA(), Math.min(type.chargeCurrentA(), neededA)), stepS);
        }
        cell.advanceAtCurrent(0, 600);
        double fullAh = cell.netChargeAh();
        double stepAs = model.capacityAs() / STEPS_PER_CAPACITY;
        double beforeV = cell.voltageV();
        if (beforeV <= type.cutoffVoltageV()) {
            return 0;
        }
        while (cell.voltageV() > type.cutoffVoltageV()) {
            beforeV = cell.voltageV();
            cell.advanceAtCurrent(-type.dischargeCurrentA(), stepAs / type.dischargeCurrentA());
        }
        double overshoot = (type.cutoffVoltageV() - cell.voltageV()) / (beforeV - cell.voltageV());
        return fullAh - cell.netChargeAh() - overshoot * stepAs / 3600;
    }
}
