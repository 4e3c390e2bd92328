package cellfarm.analysis.capacity;

import cellfarm.core.cell.CellType;
import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import java.util.List;
import java.util.Optional;

/**
 * The end of a step at which the cell was full or empty.
 *
 * @param index of the step, in the list it was found in
 * @param sigmaSoc how far from the cell type's own full or empty it may be
 */
record Landmark(int index, boolean full, double sigmaSoc) {
    private static final double VOLTAGE_TOLERANCE = 0.005;
    private static final double MOST_END_CURRENTS = 4;
    private static final double LAST_SOC = 0.01;

    static Optional<Landmark> at(List<EndedStep> steps, int index, CellType cell) {
        EndedStep step = steps.get(index);
        if (step.type() == StepType.CV_HOLD
                && step.endedBy().equals("current")
                && Math.abs(step.endVoltageV() / cell.chargeVoltageV() - 1) <= VOLTAGE_TOLERANCE
                && Math.abs(step.endCurrentA()) <= MOST_END_CURRENTS * cell.chargeEndCurrentA()) {
            double offV = step.endVoltageV()
                    - cell.chargeVoltageV()
                    - (step.endCurrentA() - cell.chargeEndCurrentA()) * cell.resistanceOhm();
            double topV = cell.ocv().voltageAtV(1);
            return Optional.of(new Landmark(
                    index,
                    true,
                    Math.hypot(ErrorBudget.END_POINT, 1 - cell.ocv().socAt(topV - Math.abs(offV)))));
        }
        if (step.type() == StepType.CC_DISCHARGE
                && step.endedBy().equals("voltage")
                && step.endVoltageV() <= cell.cutoffVoltageV() * (1 + VOLTAGE_TOLERANCE)) {
            // A faster discharge than the standard one reaches the cutoff with charge left.
            double offV = step.endVoltageV()
                    - cell.cutoffVoltageV()
                    + (Math.abs(step.endCurrentA()) - cell.dischargeCurrentA()) * cell.resistanceOhm();
            double bottomV = cell.ocv().voltageAtV(0);
            // Below the OCV table, its last slope carries on.
            double offSoc = offV >= 0
                    ? cell.ocv().socAt(bottomV + offV)
                    : LAST_SOC * offV / (cell.ocv().voltageAtV(LAST_SOC) - bottomV);
            return Optional.of(new Landmark(index, false, Math.hypot(ErrorBudget.END_POINT, offSoc)));
        }
        return Optional.empty();
    }
}
