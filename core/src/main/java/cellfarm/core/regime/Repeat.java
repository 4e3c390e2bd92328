package cellfarm.core.regime;

import java.util.List;

/**
 * Runs its steps, of which there is at least one, a number of times. A named block is one that runs them once.
 *
 * @param passes the most, when there are endings
 * @param cycle whether each pass counts as a cycle
 * @param name tags the data of its steps; empty for none
 */
public record Repeat(int line, int passes, boolean cycle, String name, List<LoopEnding> until, List<Node> steps)
        implements Node {
    public Repeat {
        until = List.copyOf(until);
        steps = List.copyOf(steps);
    }

    public Repeat(int line, int passes, boolean cycle, List<Node> steps) {
        this(line, passes, cycle, "", List.of(), steps);
    }
}
