package cellfarm.analysis.capacity;

import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import java.util.List;
import java.util.Locale;

/** A discharge from full to empty, with nothing but rests in between. */
record FullDischarge(Landmark full, Landmark empty, Stretch stretch) {
    Measured capacityAh() {
        double capacityAh = -stretch.netAh();
        return Measured.of(
                capacityAh,
                capacityAh * ErrorBudget.CURRENT_GAIN,
                capacityAh * full.sigmaSoc(),
                capacityAh * empty.sigmaSoc(),
                stretch.sigmaAh());
    }

    Measured energyWh() {
        double energyWh = -stretch.netWh();
        Measured capacityAh = capacityAh();
        return Measured.of(
                energyWh, energyWh * capacityAh.sigma() / capacityAh.value(), energyWh * ErrorBudget.VOLTAGE_GAIN);
    }

    /** After Fairweather (Sheffield, 2015). The full voltage is the one at rest before the discharge, or else the type's. */
    Measured bulkCapacitanceF() {
        List<EndedStep> steps = stretch.steps();
        double fullV = steps.get(0).type() == StepType.REST
                ? steps.get(0).endVoltageV()
                : stretch.cell().ocv().voltageAtV(1);
        double emptyV = steps.get(steps.size() - 1).endVoltageV();
        return capacityAh().times(3600 * fullV / ((fullV * fullV - emptyV * emptyV) / 2));
    }

    String method() {
        EndedStep last = stretch.steps().get(stretch.steps().size() - 1);
        return String.format(
                Locale.ROOT,
                "discharge from full, ending at %.2f V and %.3g A",
                last.endVoltageV(),
                Math.abs(last.endCurrentA()));
    }
}
