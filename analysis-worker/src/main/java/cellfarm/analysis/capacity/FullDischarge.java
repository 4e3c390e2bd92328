package cellfarm.analysis.capacity;

import cellfarm.schema.results.EndedStep;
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

    String method() {
        EndedStep last = stretch.steps().get(stretch.steps().size() - 1);
        return String.format(
                Locale.ROOT,
                "discharge from full, ending at %.2f V and %.3g A",
                last.endVoltageV(),
                Math.abs(last.endCurrentA()));
    }
}
