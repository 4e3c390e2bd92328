package cellfarm.analysis.cycler;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a record turns between charge and discharge, for files that number no cycles. */
final class Turns {
    /** Less than this share of the whole swing of charge is a pulse, and no half cycle. */
    private static final double HALF_CYCLE_SHARE = 0.1;

    private static final int MOST_TURNS = 500_000;

    private record Turn(long index, double netAs) {}

    private final DoubleSummaryStatistics netsAs = new DoubleSummaryStatistics();
    private List<Turn> turns = new ArrayList<>();
    private double netAs;
    private int direction;

    void add(long index, double currentA, double intervalS) {
        if (currentA != 0 && (int) Math.signum(currentA) != direction) {
            direction = (int) Math.signum(currentA);
            turns.add(new Turn(index, netAs));
            turns = turns.size() > MOST_TURNS ? large(turns) : turns;
        }
        netAs += currentA * intervalS;
        netsAs.accept(netAs);
    }

    /** The rows at which a later cycle begins: each half cycle that goes the way of the first. */
    Set<Long> cycleStarts() {
        List<Turn> all = new ArrayList<>(turns);
        all.add(new Turn(Long.MAX_VALUE, netAs));
        List<Turn> halves = large(all);
        return IntStream.range(1, halves.size() - 1)
                .filter(at -> at % 2 == 0)
                .mapToObj(at -> halves.get(at).index())
                .collect(Collectors.toSet());
    }

    private List<Turn> large(List<Turn> all) {
        double leastAs = HALF_CYCLE_SHARE * (netsAs.getMax() - netsAs.getMin());
        List<Turn> kept = new ArrayList<>(all.subList(0, 1));
        double way = 0;
        for (Turn turn : all) {
            double movedAs = turn.netAs() - kept.get(kept.size() - 1).netAs();
            if (movedAs * way > 0) {
                kept.set(kept.size() - 1, turn);
            } else if (Math.abs(movedAs) > leastAs) {
                kept.add(turn);
                way = Math.signum(movedAs);
            }
        }
        return kept;
    }
}
