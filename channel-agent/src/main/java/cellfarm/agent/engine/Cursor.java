package cellfarm.agent.engine;

import cellfarm.core.regime.Node;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
     * @param tally kept only for a loop with endings
     */
    public record Frame(int index, int pass, @Nullable LoopTally tally) {
        Frame(int index) {
            this(index, 1, null);
        }

        Frame after(LoopTally.Facts facts) {
            return tally == null ? this : new Frame(index, pass, tally.afterStep(facts));
        }
    }

    public Cursor {
        frames = List.copyOf(frames);
    }

    static Cursor first(Regime regime) {
        // Steps before a regime's first cycle are cycle 0; a regime without cycles is all cycle 1.
        return descend(
                regime,
                new ArrayList<>(List.of(new Frame(0))),
                hasCycles(regime.steps()) ? 0 : 1,
                LoopTally.from(0, 0));
    }

    boolean isPastEnd() {
        return frames.isEmpty();
    }

    Step step(Regime regime) {
        return (Step) nodeAt(regime, frames);
    }

    /** The named blocks around the step, joined by "/". */
    String block(Regime regime) {
        return IntStream.range(1, frames.size())
                .mapToObj(depth -> ((Repeat) nodeAt(regime, frames.subList(0, depth))).name())
                .filter(name -> !name.isEmpty())
                .collect(Collectors.joining("/"));
    }

    Cursor next(Regime regime, LoopTally.Facts facts) {
        List<Frame> path = new ArrayList<>(frames);
        path.replaceAll(frame -> frame.after(facts));
        LoopTally fresh = LoopTally.from(facts.elapsedMicros(), facts.dischargeAh());
        while (!path.isEmpty()) {
            Node node = nodeAt(regime, path);
            Frame done = path.remove(path.size() - 1);
            LoopTally tally = done.tally();
            if (node instanceof Repeat repeat
                    && done.pass() < repeat.passes()
                    && (tally == null || repeat.until().stream().noneMatch(ending -> tally.meets(ending, facts)))) {
                path.add(new Frame(done.index(), done.pass() + 1, tally == null ? null : tally.nextPass(facts)));
                return descend(regime, path, cycle, fresh);
            }
            if (done.index() + 1 < stepsWithin(regime, path).size()) {
                path.add(new Frame(done.index() + 1));
                return descend(regime, path, cycle, fresh);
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

    private static Cursor descend(Regime regime, List<Frame> path, int cyclesBefore, LoopTally fresh) {
        int cycle = cyclesBefore;
        while (nodeAt(regime, path) instanceof Repeat repeat) {
            cycle += repeat.cycle() ? 1 : 0;
            Frame loop = path.get(path.size() - 1);
            if (loop.tally() == null && !repeat.until().isEmpty()) {
                path.set(path.size() - 1, new Frame(loop.index(), loop.pass(), fresh));
            }
            path.add(new Frame(0));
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
