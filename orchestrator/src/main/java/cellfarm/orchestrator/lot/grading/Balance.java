package cellfarm.orchestrator.lot.grading;

import java.util.stream.DoubleStream;

/** Shares cells out among groups of equal size, so that the groups' capacities and conductances are nearly equal. */
final class Balance {
    /** The smallest group sets a pack's capacity, so a percent of it counts as five of conductance. */
    private static final double CONDUCTANCE_WEIGHT = 0.2;

    private static final int MOST_SWEEPS = 30;

    private Balance() {}

    /** Each cell's group. The cells are in falling order; a quantity that was not measured is all zeros. */
    static int[] groups(double[] capacitiesAh, double[] conductancesS, int groups) {
        double[][] parts = {relative(capacitiesAh, 1), relative(conductancesS, CONDUCTANCE_WEIGHT)};
        double[][] sums = new double[parts.length][groups];
        int[] groupOf = new int[capacitiesAh.length];
        for (int cell = 0; cell < groupOf.length; cell++) {
            // Dealt there and back, which is already close.
            groupOf[cell] = cell / groups % 2 == 0 ? cell % groups : groups - 1 - cell % groups;
            for (int part = 0; part < parts.length; part++) {
                sums[part][groupOf[cell]] += parts[part][cell];
            }
        }
        boolean improved = true;
        for (int sweep = 0; improved && sweep < MOST_SWEEPS; sweep++) {
            improved = false;
            for (int one = 0; one < groupOf.length; one++) {
                for (int other = 0; other < one; other++) {
                    improved |= swapIfBetter(parts, sums, groupOf, one, other);
                }
            }
        }
        return groupOf;
    }

    /** Better is a lower sum of the groups' squares. */
    private static boolean swapIfBetter(double[][] parts, double[][] sums, int[] groupOf, int one, int other) {
        int from = groupOf[one];
        int to = groupOf[other];
        double change = 0;
        for (int part = 0; part < parts.length; part++) {
            double gained = parts[part][other] - parts[part][one];
            change += gained * (gained + sums[part][from] - sums[part][to]);
        }
        if (change > -1e-14) {
            return false;
        }
        for (int part = 0; part < parts.length; part++) {
            double gained = parts[part][other] - parts[part][one];
            sums[part][from] += gained;
            sums[part][to] -= gained;
        }
        groupOf[one] = to;
        groupOf[other] = from;
        return true;
    }

    private static double[] relative(double[] values, double weight) {
        double mean = DoubleStream.of(values).average().orElseThrow();
        return DoubleStream.of(values)
                .map(value -> mean == 0 ? 0 : weight * (value / mean - 1))
                .toArray();
    }
}
