package cellfarm.agent.engine;

import cellfarm.core.regime.Node;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * A place in a regime: a step, and the pass of each loop around it.
 *
 * @param frames from the outermost list of steps inwards; empty once the regime is over
 * @param cycle how many cycles have begun
 */
public record Cursor(List<Frame> frames, int cycle) {
    /**
     * An entry of one list of steps.
     *
     * @param pass from 1, when the entry is a loop
     */
    public record Frame(int index, int pass) {}

    public Cursor {
        frames = List.copyOf(frames);
    }

    static Cursor first(Regime regime) {
        // Steps before a regime's first cycle are cycle 0; a regime without cycles is all cycle 1.
        return descend(regime, new ArrayList<>(List.of(new Frame(0, 1))), hasCycles(regime.steps()) ? 0 : 1);
    }

    boolean isPastEnd() {
        return frames.isEmpty();
    }

    Step step(Regime regime) {
        return (Step) nodeAt(regime, frames);
    }

    Cursor next(Regime regime) {
        List<Frame> path = new ArrayList<>(frames);
        while (!path.isEmpty()) {
            Node node = nodeAt(regime, path);
            Frame done = path.remove(path.size() - 1);
            if (node instanceof Repeat repeat && done.pass() < repeat.passes()) {
                path.add(new Frame(done.index(), done.pass() + 1));
                return descend(regime, path, cycle);
            }
            if (done.index() + 1 < stepsWithin(regime, path).size()) {
                path.add(new Frame(done.index() + 1, 1));
                return descend(regime, path, cycle);
            }
        }
        return new Cursor(List.of(), cycle);
    }

    /** How many steps a list runs at most. */
    static long stepTotal(List<Node> steps) {
        double total = 0;
        for (Node node : steps) {
            total += node instanceof Repeat repeat ? (double) repeat.passes() * stepTotal(repeat.steps()) : 1;
        }
        return (long) total;
    }

    private static Cursor descend(Regime regime, List<Frame> path, int cyclesBefore) {
        int cycle = cyclesBefore;
        while (nodeAt(regime, path) instanceof Repeat repeat) {
            cycle += repeat.cycle() ? 1 : 0;
            path.add(new Frame(0, 1));
        }
        return new Cursor(path, cycle);
    }

    private static Node nodeAt(Regime regime, List<Frame> path) {
        int depth = path.size() - 1;
        return stepsWithin(regime, path.subList(0, depth)).get(path.get(depth).index());
    }

    private static List<Node> stepsWithin(Regime regime, List<Frame> loops) {
        List<Node> steps = regime.steps();
        for (Frame loop : loops) {
            steps = ((Repeat) steps.get(loop.index())).steps();
        }
        return steps;
    }

    private static boolean hasCycles(List<Node> steps) {
        return steps.stream()
                .anyMatch(node -> node instanceof Repeat repeat && (repeat.cycle() || hasCycles(repeat.steps())));
    }
}
