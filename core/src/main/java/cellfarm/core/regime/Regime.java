package cellfarm.core.regime;

import cellfarm.core.cell.Limits;
import java.util.List;

/**
 * A regime read for one cell type.
 *
 * @param limits the cell type's limits as the regime tightened them
 */
public record Regime(String name, Limits limits, List<Node> steps) {
    public Regime {
        steps = List.copyOf(steps);
    }
}
