package cellfarm.analysis.soc;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A quantity over state of charge: linear between points and level beyond them. The arrays are never changed. */
@SuppressWarnings("ArrayRecordComponent")
record Curve(double[] socs, double[] values) {
    private static final int MOST_POINTS = 10_000;

    Curve {
        if (socs.length == 0 || socs.length > MOST_POINTS || socs.length != values.length) {
            throw new IllegalArgumentException("a curve needs a value for each SoC, and 1 to 10000 of them");
        }
        for (int at = 0; at < socs.length; at++) {
            if (!Double.isFinite(socs[at] + values[at]) || (at > 0 && socs[at] <= socs[at - 1])) {
                throw new IllegalArgumentException("a curve's numbers must be finite and its SoCs must rise");
            }
        }
    }

    static Curve level(double value) {
        return new Curve(new double[] {0}, new double[] {value});
    }

    /** Through points in any order. Of two at one SoC, the later counts. */
    static Curve through(SortedMap<Double, Double> points) {
        return new Curve(
                points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                points.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** Samples a function at every half point of SoC. */
    static Curve of(DoubleUnaryOperator function) {
        double[] socs =
                IntStream.rangeClosed(0, 200).mapToDouble(at -> at / 200.0).toArray();
        return new Curve(socs, Arrays.stream(socs).map(function).toArray());
    }

    double at(double soc) {
        int found = Arrays.binarySearch(socs, soc);
        if (found >= 0) {
            return values[found];
        }
        int upper = -found - 1;
        if (upper == 0 || upper == socs.length) {
            return values[Math.max(0, upper - 1)];
        }
        double share = (soc - socs[upper - 1]) / (socs[upper] - socs[upper - 1]);
        return values[upper - 1] + share * (values[upper] - values[upper - 1]);
    }

    /** The mean slope within a reach of a SoC, as far as that lies between 0 and 1. */
    double slope(double soc, double reach) {
        double centre = Math.max(0, Math.min(1, soc));
        double low = Math.max(0, centre - reach);
        double high = Math.min(1, centre + reach);
        return (at(high) - at(low)) / (high - low);
    }

    /** The highest SoC at which a rising curve is not above a value. */
    double socAt(double value) {
        double low = 0;
        double high = 1;
        for (int halving = 0; halving < 24; halving++) {
            double middle = (low + high) / 2;
            if (at(middle) <= value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
