package cellfarm.analysis.circuit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The arcs in series that could change places without changing the impedance. The fastest of a kind comes first. */
final class Arcs {
    private final List<List<Arc>> families = new ArrayList<>();

    Arcs(Circuit circuit) {
        collect(circuit.root);
    }

    private void collect(Node node) {
        if (node instanceof Node.Group group) {
            group.parts().forEach(this::collect);
            if (!group.parallel()) {
                families.addAll(group.parts().stream()
                        .flatMap(part -> Arc.of(part).stream())
                        .collect(Collectors.groupingBy(Arc::kind))
                        .values());
            }
        }
    }

    /** The coordinates with the arcs sorted. Bounds are not looked at. */
    double[] sorted(double[] coordinates) {
        double[] sorted = coordinates.clone();
        for (List<Arc> family : families) {
            List<Arc> fastestFirst = family.stream()
                    .sorted(Comparator.comparingDouble(arc -> arc.logTau(coordinates)))
                    .toList();
            for (int place = 0; place < family.size(); place++) {
                List<Integer> to = family.get(place).parameters();
                for (int own = 0; own < to.size(); own++) {
                    sorted[to.get(own)] =
                            coordinates[fastestFirst.get(place).parameters().get(own)];
                }
            }
        }
        return sorted;
    }

    /** Its parameters are the resistance, then the capacitance, admittance or time constant, then any others. */
    private record Arc(Element kind, List<Integer> parameters) {
        private static final Set<Element> WITH_TAU = Set.of(
                Element.ZARC,
                Element.RC_PAIR,
                Element.GERISCHER,
                Element.FINITE_GERISCHER,
                Element.BLOCKED_WARBURG,
                Element.OPEN_WARBURG);
        private static final Set<Element> ACROSS_A_RESISTOR =
                Set.of(Element.CAPACITOR, Element.CONSTANT_PHASE, Element.INDUCTOR);

        static Optional<Arc> of(Node node) {
            if (node instanceof Node.Leaf leaf) {
                return WITH_TAU.contains(leaf.element())
                        ? Optional.of(new Arc(leaf.element(), indices(leaf)))
                        : Optional.empty();
            }
            List<Node> parts = ((Node.Group) node).parts();
            for (int side = 0; parts.size() == 2 && side < 2; side++) {
                if (parts.get(side) instanceof Node.Leaf resistor
                        && resistor.element() == Element.RESISTOR
                        && parts.get(1 - side) instanceof Node.Leaf other
                        && ACROSS_A_RESISTOR.contains(other.element())) {
                    return Optional.of(new Arc(other.element(), indices(resistor, other)));
                }
            }
            return Optional.empty();
        }

        private static List<Integer> indices(Node... nodes) {
            return Stream.of(nodes)
                    .flatMap(node -> IntStream.range(node.from(), node.to()).boxed())
                    .toList();
        }

        double logTau(double[] coordinates) {
            double logOhm = coordinates[parameters.get(0)];
            double second = coordinates[parameters.get(1)];
            return switch (kind) {
                case CAPACITOR -> logOhm + second;
                case CONSTANT_PHASE -> (logOhm + second) / coordinates[parameters.get(2)];
                case INDUCTOR -> second - logOhm;
                default -> second;
            };
        }
    }
}
