package cellfarm.analysis.circuit;

import java.util.List;

/**
 * A part of a circuit. Its parameters are numbered {@code from} up to, and without, {@code to}.
 *
 * <p>Parameters are held as coordinates: an exponent as it is, and any other by its logarithm.
 */
sealed interface Node {
    int from();

    int to();

    /** One element. */
    record Leaf(Element element, int from, int to) implements Node {}

    /** Two or more parts, in series or in parallel. */
    record Group(boolean parallel, List<Node> parts, int from, int to) implements Node {
        static Node of(boolean parallel, List<Node> parts) {
            return parts.size() == 1
                    ? parts.get(0)
                    : new Group(
                            parallel,
                            List.copyOf(parts),
                            parts.get(0).from(),
                            parts.get(parts.size() - 1).to());
        }
    }

    /** The parts whose impedances add up to this one's. */
    default List<Node> terms() {
        return this instanceof Group group && !group.parallel() ? group.parts() : List.of(this);
    }
}
