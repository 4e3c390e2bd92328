package cellfarm.analysis.spectrumfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the sweeps in a file that does not name them. */
final class Sweeps {
    private static final int FEWEST_POINTS = 4;

    private Sweeps() {}

    /**
     * Where each sweep starts. A sweep runs one way in frequency, and the next covers much the same band; points in
     * any other order are one spectrum.
     */
    static List<Integer> starts(double[] frequenciesHz) {
        List<Integer> runs = runs(frequenciesHz);
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int run = 0; run + 1 < runs.size(); run++) {
            int from = runs.get(run);
            int to = runs.get(run + 1);
            boolean cutShort = run > 0 && to == frequenciesHz.length;
            if (to - from < FEWEST_POINTS && !cutShort) {
                return List.of(0);
            }
            if (run > 0 && to - from > 1 && overlap(frequenciesHz, runs.get(run - 1), from, to)) {
                starts.add(from);
            }
        }
        return starts;
    }

    /** The start of each stretch that only rises or only falls, then the end of the last. */
    private static List<Integer> runs(double[] frequenciesHz) {
        List<Integer> runs = new ArrayList<>(List.of(0));
        int direction = 0;
        for (int at = 1; at < frequenciesHz.length; at++) {
            int step = Double.compare(frequenciesHz[at], frequenciesHz[at - 1]);
            if (step * direction < 0) {
                runs.add(at);
                direction = 0;
            } else if (step != 0) {
                direction = step;
            }
        }
        runs.add(frequenciesHz.length);
        return runs;
    }

    private static boolean overlap(double[] frequenciesHz, int before, int from, int to) {
        double low = Math.min(frequenciesHz[before], frequenciesHz[from - 1]);
        double high = Math.max(frequenciesHz[before], frequenciesHz[from - 1]);
        return 2
                        * Arrays.stream(frequenciesHz, from, to)
                                .filter(hz -> hz >= low && hz <= high)
                                .count()
                > to - from;
    }
}
