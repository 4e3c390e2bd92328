package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the lowest χ²: many starts descend a little, and the better ones go on, until one is left. */
final class Search {
    private static final int STARTS_A_PARAMETER = 5;
    /** Unlike arcs can take each other's place, and nested ones hide, so such circuits have more false minima. */
    private static final int STARTS_A_PARAMETER_WHEN_INTRICATE = 16;

    private static final int TRIALS_A_ROUND = 8;
    private static final int LAST_TRIALS = 500;
    private static final double ROUGH = 1e-5;
    private static final double FINE = 1e-10;
    /** Where bounds keep arcs from changing places, a fit that has them out of order must be this much better. */
    private static final double DISORDER = 2;

    private final Misfit misfit;
    private final Box box;
    private final Arcs arcs;

    Search(Misfit misfit, Box box) {
        this.misfit = misfit;
        this.box = box;
        arcs = new Arcs(misfit.circuit);
    }

    double[] best(Spectrum spectrum) {
        Starts starts = new Starts(misfit, box, spectrum);
        List<Descent> field = new ArrayList<>();
        int each = misfit.circuit.root.terms().stream().allMatch(Search::isPlain)
                ? STARTS_A_PARAMETER
                : STARTS_A_PARAMETER_WHEN_INTRICATE;
        for (int start = 0; start < each * misfit.circuit.size(); start++) {
            field.add(new Descent(misfit, box, starts.next()).advance(TRIALS_A_ROUND, ROUGH));
        }
        while (field.size() > 1) {
            field = betterHalf(field);
            int trials = field.size() > 3 ? TRIALS_A_ROUND : 5 * TRIALS_A_ROUND;
            field.forEach(descent -> descent.advance(trials, ROUGH));
        }
        double[] best = field.get(0).advance(LAST_TRIALS, FINE).coordinates();
        double[] sorted = arcs.sorted(best);
        return isAllowed(sorted) ? sorted : best;
    }

    private static boolean isPlain(Node term) {
        return term instanceof Node.Group group
                ? group.parts().stream().allMatch(part -> part instanceof Node.Leaf && isPlain(part))
                : !((Node.Leaf) term).element().units().contains("s");
    }

    /** Starts that have reached the same χ² have met, and count once. */
    private List<Descent> betterHalf(List<Descent> field) {
        Map<Double, Descent> ranked = new TreeMap<>();
        field.forEach(descent ->
                ranked.put(descent.chi2() * (isAllowed(arcs.sorted(descent.coordinates())) ? 1 : DISORDER), descent));
        List<Descent> kept = new ArrayList<>();
        for (Descent descent : ranked.values()) {
            boolean met = !kept.isEmpty()
                    && Math.abs(descent.chi2() / kept.get(kept.size() - 1).chi2() - 1) < 1e-3;
            if (!met && 2 * kept.size() < field.size()) {
                kept.add(descent);
            }
        }
        return kept;
    }

    private boolean isAllowed(double[] coordinates) {
        return IntStream.range(0, coordinates.length)
                .allMatch(index -> box.clamp(index, coordinates[index]) == coordinates[index]);
    }
}
