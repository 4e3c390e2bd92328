package cellfarm.agent.engine;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Regime;

/**
 * What stays the same throughout a run.
 *
 * @param channel what the channel that runs it can do
 */
public record Plan(Regime regime, CellType cellType, Capabilities channel) {
    Limits limits() {
        return regime.limits();
    }

    /** An amount in its unit. A C-rate refers to the capacity that the regime chose. */
    double resolve(Amount amount, Progress progress) {
        return amount.resolve(regime.ratesOfMeasured() ? progress.soc().capacityAh() : cellType.capacityAh());
    }

    /** The most that may flow for long, as a magnitude. */
    double continuousA(boolean charges) {
        return Math.min(
                channel.maxCurrentA(), charges ? limits().maxChargeCurrentA() : limits().maxDischargeCurrentA());
    }

    /** The most that may flow for a moment, as a magnitude. */
    double pulseA(boolean charges) {
        return Math.min(
                channel.maxCurrentA(), charges ? limits().pulseChargeCurrentA() : limits().pulseDischargeCurrentA());
    }

    /** A written current. One that is within a limit at the rated capacity stays so at a larger measured one. */
    double currentA(Amount amount, Progress progress) {
        double ratedA = amount.resolve(cellType.capacityAh());
        boolean charges = ratedA > 0;
        double mostA = Math.abs(ratedA) <= 1.000001 * continuousA(charges) ? continuousA(charges) : pulseA(charges);
        return Math.copySign(Math.min(Math.abs(resolve(amount, progress)), mostA), ratedA);
    }

    /** Roughly the voltage that the cell would have without its current. */
    double restedV(Reading reading) {
        return reading.voltageV() - reading.currentA() * cellType.resistanceOhm();
    }

    /** The signed current that gives a power. Past the cell's peak power, it is more than any limit. */
    double currentForPowerA(double powerW, Reading last) {
        double restedV = restedV(last);
        double square = restedV * restedV + 4 * cellType.resistanceOhm() * powerW;
        return square <= 0 ? Double.NEGATIVE_INFINITY : 2 * powerW / (restedV + Math.sqrt(square));
    }
}
