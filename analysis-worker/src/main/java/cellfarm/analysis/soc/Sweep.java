package cellfarm.analysis.soc;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The part of an OCV test that takes the cell from full to empty, or from empty to full, slowly or with rests. */
record Sweep(CellTest test, int first, int last) {
    private static final double LEAST_REST_S = 600;
    private static final int LEAST_RESTS = 8;
    private static final double BIN_SOC = 0.001;

    /** The longest fall of the net charge for a sign of -1, or its longest rise for 1. */
    static Sweep longest(CellTest test, int sign) {
        Sweep longest = new Sweep(test, 0, 0);
        int start = 0;
        for (int row = 1; row < test.size(); row++) {
            double movedAh = sign * (test.netAh(row) - test.netAh(start));
            if (movedAh <= 0) {
                start = row;
            } else if (movedAh > longest.capacityAh()) {
                longest = new Sweep(test, start, row);
            }
        }
        return longest;
    }

    double capacityAh() {
        return Math.abs(test.netAh(last) - test.netAh(first));
    }

    double hours() {
        return (test.timeS(last) - test.timeS(first)) / 3600;
    }

    DoubleSummaryStatistics voltagesV() {
        return IntStream.rangeClosed(first, last).mapToDouble(test::voltageV).summaryStatistics();
    }

    /** The voltage without the drop across the cell: at the ends of rests if there are enough, else by the circuit. */
    Curve restedV(List<Branch> branches) {
        double emptyAh = Math.min(test.netAh(first), test.netAh(last));
        double restA = 0.02 * capacityAh() / hours();
        SortedMap<Double, Double> moving = new TreeMap<>();
        SortedMap<Double, Double> rested = new TreeMap<>();
        double[] branchesA = new double[branches.size()];
        double loadedAtS = test.timeS(first);
        double keptSoc = -1;
        for (int row = first; row <= last; row++) {
            double soc = (test.netAh(row) - emptyAh) / capacityAh();
            int before = Math.max(first, row - 1);
            double stepS = test.timeS(row) - test.timeS(before);
            double voltageV = test.voltageV(row);
            for (int at = 0; at < branchesA.length; at++) {
                Branch branch = branches.get(at);
                branchesA[at] += (test.currentA(row) - branchesA[at]) * Branch.settled(branch.tauS(), stepS);
                voltageV -= branchesA[at] * branch.resistanceOhm().at(soc);
            }
            if (Math.abs(test.currentA(row)) > restA) {
                loadedAtS = test.timeS(row);
            } else if (test.timeS(row) - loadedAtS >= LEAST_REST_S) {
                rested.put(Math.rint(soc / BIN_SOC) * BIN_SOC, test.voltageV(row));
            }
            if (Math.abs(soc - keptSoc) >= BIN_SOC || row == last) {
                moving.put(Math.rint(soc / BIN_SOC) * BIN_SOC, voltageV);
                keptSoc = soc;
            }
        }
        if (rested.size() < LEAST_RESTS) {
            return Curve.through(moving);
        }
        for (double end : List.of(moving.firstKey(), moving.lastKey())) {
            rested.putIfAbsent(end, moving.get(end));
        }
        return Curve.through(rested);
    }
}
