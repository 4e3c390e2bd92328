package cellfarm.agent.engine;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Regime;

/**
 * What stays the same throughout a run.
 *
 * @param channelCurrentA the most that the channel can drive
 */
public record Plan(Regime regime, CellType cellType, double channelCurrentA) {
    Limits limits() {
        return regime.limits();
    }

    double resolve(Amount amount) {
        return amount.resolve(cellType.capacityAh());
    }
}
