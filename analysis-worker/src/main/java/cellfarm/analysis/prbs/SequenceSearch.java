package cellfarm.analysis.prbs;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.excitation.PrbsMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a maximal-length sequence in a current. One of n bits has 2^(n−1) runs in each period of 2^n − 1 clocks, so the
 * lengths of its runs repeat at that distance.
 */
public final class SequenceSearch {
    public static final int MOST_EDGES = 1 << 20;
    private static final int FEWEST_BITS = 3;
    private static final int MOST_BITS = 16;

    /** The last sample before each change of level. */
    private double[] edgesS = new double[1024];

    private int edges;
    private boolean high;
    private double lastS = Double.NaN;
    private double firstS = Double.NaN;

    private SequenceSearch() {}

    /** The longest stretch at one clock among the first {@link #MOST_EDGES} edges. It needs about two periods. */
    public static Optional<Periods> in(SampleSource samples) {
        Levels levels = new Levels(samples);
        // A ceiling may cut the charging current down to a trickle.
        double aboveRestA = Math.max(0, levels.currentA.getMin());
        DoubleStream thresholdsA = DoubleStream.concat(
                DoubleStream.of(levels.currentA.getMin() + levels.swingA() / 2),
                DoubleStream.of(0.1, 0.01, 0.001).map(share -> aboveRestA + share * levels.currentA.getMax()));
        return thresholdsA
                .limit(levels.mode() == PrbsMode.DISCHARGE ? 1 : 4)
                .boxed()
                .flatMap(thresholdA -> stretchesAt(thresholdA, samples))
                .max(Comparator.comparingDouble(periods -> periods.toS() - periods.fromS()));
    }

    private static Stream<Periods> stretchesAt(double thresholdA, SampleSource samples) {
        SequenceSearch search = new SequenceSearch();
        samples.forEach((timeS, voltageV, currentA) -> search.take(timeS, currentA > thresholdA));
        return IntStream.rangeClosed(FEWEST_BITS, MOST_BITS).boxed().flatMap(bits -> search.stretches(bits).stream());
    }

    private void take(double timeS, boolean isHigh) {
        if (Double.isNaN(firstS)) {
            firstS = timeS;
        } else if (isHigh != high && edges < MOST_EDGES) {
            if (edges == edgesS.length) {
                edgesS = Arrays.copyOf(edgesS, 2 * edges);
            }
            edgesS[edges++] = lastS;
        }
        high = isHigh;
        lastS = timeS;
    }

    private double runS(int run) {
        return edgesS[run + 1] - edgesS[run];
    }

    private List<Periods> stretches(int bits) {
        int runs = 1 << (bits - 1);
        List<Periods> found = new ArrayList<>();
        int first = 0;
        int lastMiss = -runs;
        for (int run = 0; run + runs < edges; run++) {
            boolean ended = run + runs + 1 == edges;
            if (ended || !repeats(run, bits)) {
                // One odd run in a period is a pause between periods.
                if (ended || run - lastMiss < runs || run == first) {
                    int end = ended || run == first ? run : Math.max(first, lastMiss);
                    periods(first, end, bits).ifPresent(found::add);
                    first = run + 1;
                }
                lastMiss = run;
            }
        }
        return found;
    }

    private boolean repeats(int run, int bits) {
        int runs = 1 << (bits - 1);
        double clockS = (edgesS[run + runs] - edgesS[run]) / (2 * runs - 1);
        return Math.abs(runS(run) - runS(run + runs)) < 0.6 * clockS;
    }

    /** The runs from {@code first} up to {@code end} come again a period later. */
    private Optional<Periods> periods(int first, int end, int bits) {
        int runs = 1 << (bits - 1);
        if (end - first < Math.max(3, runs / 2)) {
            return Optional.empty();
        }
        int count = (end - first) / runs + 1;
        double periodS = (edgesS[first + count * runs] - edgesS[first]) / count;
        double clockS = periodS / (2 * runs - 1);
        // Half of a maximal sequence's runs are one clock long, and the longest is as long as its register.
        double[] clocks = IntStream.range(first, first + runs)
                .mapToDouble(run -> runS(run) / clockS)
                .sorted()
                .toArray();
        if (Math.abs(clocks[runs / 4] - 1) > 0.45 || clocks[runs - 1] < bits - 0.6 || clocks[runs - 2] > bits + 0.6) {
            return Optional.empty();
        }
        // The periods need not begin at an edge, and a record of whole periods has one more than its edges enclose.
        boolean wholeRecord = first == 0 && end + runs + 1 == edges;
        if (wholeRecord
                && edgesS[0] - firstS < (bits + 1) * clockS
                && lastS - edgesS[edges - 1] < (bits + 1) * clockS) {
            int fitting = (int) ((lastS - firstS + clockS) / periodS + 1e-6);
            return Optional.of(new Periods(lastS - fitting * periodS + 1e-6 * clockS, lastS, fitting, 1 / clockS));
        }
        return Optional.of(new Periods(edgesS[first], edgesS[first + count * runs], count, 1 / clockS));
    }
}
