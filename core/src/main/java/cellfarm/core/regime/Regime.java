package cellfarm.core.regime;

import cellfarm.core.cell.Limits;
import java.util.List;

/**
 * A regime read for one cell type.
 *
 * @param limits the cell type's limits as the regime tightened them
 * @param ratesOfMeasured whether C-rates refer to the last measured capacity, and not to the rated
 * @param maxNetChargeAh the run trips when its net charge passes this, either way; infinity leaves it to the agent
 */
public record Regime(String name, Limits limits, boolean ratesOfMeasured, double maxNetChargeAh, List<Node> steps) {
    public Regime {
        steps = List.copyOf(steps);
    }

    public Regime(String name, Limits limits, List<Node> steps) {
        this(name, limits, false, Double.POSITIVE_INFINITY, steps);
    }
}
