package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Loads;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Repeat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Settles which loops count cycles. */
final class Cycles {
    private Cycles() {}

    /** Unless the regime says otherwise, a pass is a cycle when it charges and discharges, and no loop inside is one. */
    static boolean isCycle(List<Node> steps, CellType cell) {
        return directions(steps, cell).size() == 2
                && Nodes.within(steps).noneMatch(node -> node instanceof Repeat inner && inner.cycle());
    }

    /** Holds 1 if one of the steps charges, and -1 if one discharges. */
    static Set<Integer> directions(List<Node> steps, CellType cell) {
        return Nodes.stepsIn(steps)
                .map(step -> step.action() instanceof Action.Hold hold
                                && hold.voltageV() >= cell.ocv().voltageAtV(1)
                        ? 1
                        : Loads.direction(step.action(), cell))
                .filter(sign -> sign != 0)
                .collect(Collectors.toSet());
    }

    /** The same steps as the inside of a cycle, where nothing else can be one. */
    static List<Node> without(List<Node> steps) {
        return steps.stream()
                .map(node -> node instanceof Repeat loop
                        ? new Repeat(
                                loop.line(), loop.passes(), false, loop.name(), loop.until(), without(loop.steps()))
                        : node)
                .toList();
    }
}
