package cellfarm.core.regime;

import java.util.List;
import java.util.stream.Stream;

/** Walks through nested lists of steps. */
public final class Nodes {
    private Nodes() {}

    /** Every entry at any depth, once, in written order. */
    public static Stream<Node> within(List<Node> nodes) {
        return nodes.stream()
                .flatMap(node -> node instanceof Repeat repeat
                        ? Stream.concat(Stream.of(node), within(repeat.steps()))
                        : Stream.of(node));
    }

    /** Every step at any depth, once, in written order. */
    public static Stream<Step> stepsIn(List<Node> nodes) {
        return within(nodes).filter(Step.class::isInstance).map(Step.class::cast);
    }
}
