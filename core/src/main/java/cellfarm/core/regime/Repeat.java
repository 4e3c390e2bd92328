package cellfarm.core.regime;

import java.util.List;

/**
 * Runs its steps, of which there is at least one, a number of times.
 *
 * @param cycle whether each pass counts as a cycle
 */
public record Repeat(int line, int passes, boolean cycle, List<Node> steps) implements Node {
    public Repeat {
        steps = List.copyOf(steps);
    }
}
