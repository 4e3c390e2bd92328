package cellfarm.analysis.circuit;

import cellfarm.core.input.BadInputException;
import java.util.Map;
import java.util.stream.IntStream;

/** The lowest and highest coordinates that a fit may take. */
final class Box {
    private static final double SMALLEST = 1e-30;
    private static final double LARGEST = 1e30;
    private static final double SMALLEST_EXPONENT = 0.01;

    final double[] low;
    final double[] high;

    private Box(double[] low, double[] high) {
        this.low = low;
        this.high = high;
    }

    static Box of(Circuit circuit, Map<String, Bound> bounds) {
        for (String name : bounds.keySet()) {
            if (!circuit.parameterNames().contains(name)) {
                throw new BadInputException("the circuit " + circuit + " has no parameter '" + name + "'; it has "
                        + String.join(", ", circuit.parameterNames()));
            }
        }
        Box box = new Box(new double[circuit.size()], new double[circuit.size()]);
        for (int index = 0; index < circuit.size(); index++) {
            String name = circuit.parameterNames().get(index);
            double least = circuit.isExponent(index) ? SMALLEST_EXPONENT : SMALLEST;
            double most = circuit.isExponent(index) ? 1 : LARGEST;
            Bound bound = bounds.getOrDefault(name, new Bound(least, most));
            if (bound.low() > most || bound.high() < least) {
                throw new BadInputException(name + " must lie between " + least + " and " + most);
            }
            box.low[index] = circuit.coordinate(index, Math.max(least, bound.low()));
            box.high[index] = circuit.coordinate(index, Math.min(most, bound.high()));
        }
        return box;
    }

    Box fixing(int index, double coordinate) {
        Box box = new Box(low.clone(), high.clone());
        box.low[index] = coordinate;
        box.high[index] = coordinate;
        return box;
    }

    boolean isFixed(int index) {
        return low[index] == high[index];
    }

    int[] free() {
        return IntStream.range(0, low.length).filter(index -> !isFixed(index)).toArray();
    }

    double clamp(int index, double coordinate) {
        return Math.max(low[index], Math.min(high[index], coordinate));
    }
}
