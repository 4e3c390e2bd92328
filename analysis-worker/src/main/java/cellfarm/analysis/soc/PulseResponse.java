package cellfarm.analysis.soc;

import cellfarm.analysis.model.NonNegativeFit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A change from rest to load, and the relaxation after it.
 *
 * @param rest the last row before the load
 * @param restedS how long the cell had then been at rest; infinite at the start of the test
 */
record PulseResponse(CellTest test, int rest, int last, double restedS) {
    /** About one a decade, so that the fit is linear and neighbouring SoCs share them. */
    static final List<Double> TAUS_S = List.of(0.0, 0.25, 2.0, 12.0, 80.0, 500.0);

    private static final double REST_C_RATE = 0.02;
    private static final double LEAST_REST_S = 20;
    private static final double LONGEST_S = 2400;
    private static final double LOG_GAP_S = 300;
    /** A longer load mostly retraces the OCV curve. */
    private static final double MOST_SOC = 0.04;

    static List<PulseResponse> in(CellTest test, double capacityAh) {
        List<PulseResponse> found = new ArrayList<>();
        double loadedAtS = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < test.size(); row++) {
            if (Math.abs(test.currentA(row)) > REST_C_RATE * capacityAh) {
                double restedS = row == 0 ? 0 : test.timeS(row - 1) - loadedAtS;
                if (restedS >= LEAST_REST_S) {
                    int last = end(test, row - 1, capacityAh);
                    if (last >= row + 2) {
                        found.add(new PulseResponse(test, row - 1, last, restedS));
                    }
                }
                loadedAtS = test.timeS(row);
            } else if (row > 0 && Math.abs(test.netAh(row) - test.netAh(row - 1)) > REST_C_RATE * capacityAh) {
                // A counter moved while nothing was logged.
                loadedAtS = test.timeS(row - 1);
            }
        }
        return found;
    }

    /** The response ends where the next load begins, or the log has a gap. */
    private static int end(CellTest test, int rest, double capacityAh) {
        double loadedAtS = test.timeS(rest + 1);
        int row = rest + 1;
        for (; row + 1 < test.size(); row++) {
            boolean loaded = Math.abs(test.currentA(row + 1)) > REST_C_RATE * capacityAh;
            if (test.timeS(row + 1) - test.timeS(row) > LOG_GAP_S
                    || test.timeS(row + 1) - test.timeS(rest) > LONGEST_S
                    || Math.abs(test.netAh(row + 1) - test.netAh(rest)) > MOST_SOC * capacityAh
                    || (loaded && test.timeS(row) - loadedAtS >= LEAST_REST_S)) {
                break;
            }
            loadedAtS = loaded ? test.timeS(row + 1) : loadedAtS;
        }
        return row;
    }

    double restV() {
        return test.voltageV(rest);
    }

    double restNetAh() {
        return test.netAh(rest);
    }

    /**
     * Adds a row for each sample: the voltage's change is the branches' drops plus the OCV's change, whose slope is the
     * last unknown. Each decade of time after a switch weighs the same, however it was sampled.
     */
    void addTo(NonNegativeFit fit) {
        double peakA = IntStream.rangeClosed(rest, last)
                .mapToDouble(row -> Math.abs(test.currentA(row)))
                .max()
                .orElseThrow();
        double[] terms = new double[TAUS_S.size() + 1];
        double switchedAtS = test.timeS(rest);
        for (int row = rest + 1; row <= last; row++) {
            double stepS = test.timeS(row) - test.timeS(row - 1);
            if (Math.abs(test.currentA(row) - test.currentA(row - 1)) > 0.2 * peakA) {
                // A cycler logs as it switches, so a long wait before this sample was spent at the old current.
                double nextS = test.timeS(Math.min(last, row + 1)) - test.timeS(row);
                double oldS = nextS > 0 ? Math.max(0, stepS - 2 * nextS) : 0;
                advance(terms, test.currentA(row - 1), oldS);
                stepS -= oldS;
                switchedAtS = test.timeS(row) - stepS;
            }
            advance(terms, test.currentA(row), stepS);
            double weight = stepS / (test.timeS(row) - switchedAtS + 1) / peakA;
            fit.add(terms, test.voltageV(row) - restV(), weight);
        }
    }

    private static void advance(double[] terms, double currentA, double stepS) {
        for (int at = 0; at < TAUS_S.size(); at++) {
            terms[at] += (currentA - terms[at]) * Branch.settled(TAUS_S.get(at), stepS);
        }
        terms[TAUS_S.size()] += currentA * stepS / 3600;
    }
}
