package cellfarm.analysis.capacity;

import cellfarm.core.cell.CellType;
import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Consecutive steps, and what they moved. Each step counts by its net, so that noise and ripple cancel. */
record Stretch(List<EndedStep> steps, CellType cell) {
    double netAh() {
        return sum(step -> step.moved().netAh());
    }

    double netWh() {
        return sum(Stretch::netWhOf);
    }

    double inAh() {
        return sum(step -> Math.max(0, step.moved().netAh()));
    }

    double outAh() {
        return inAh() - netAh();
    }

    double inWh() {
        return sum(step -> Math.max(0, netWhOf(step)));
    }

    double outWh() {
        return inWh() - netWh();
    }

    double durationS() {
        return sum(EndedStep::durationS);
    }

    /** The error of the net charge from the current's offset and from gaps, whose bound is taken as uniform. */
    double sigmaAh() {
        return Math.hypot(
                ErrorBudget.OFFSET_PER_H * cell.capacityAh() * durationS() / 3600,
                sum(EndedStep::uncertainAh) / Math.sqrt(3));
    }

    boolean onlyDischarges() {
        return steps.stream().allMatch(step -> step.type() == StepType.REST || step.type() == StepType.CC_DISCHARGE);
    }

    boolean onlyCharges() {
        return steps.stream()
                .allMatch(step -> step.type() == StepType.REST
                        || step.type() == StepType.CC_CHARGE
                        || (step.type() == StepType.CV_HOLD && step.moved().netAh() >= 0));
    }

    private static double netWhOf(EndedStep step) {
        return step.moved().chargeWh() - step.moved().dischargeWh();
    }

    private double sum(ToDoubleFunction<EndedStep> part) {
        return steps.stream().mapToDouble(part).sum();
    }
}
