package cellfarm.orchestrator.export;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One of a run's four totals at every stored sample. The agent counted at the full rate but recorded the total only at
 * the ends of each chunk. The stored samples, which may be thinned, give the shape in between and are scaled to fit.
 */
final class Counter {
    private final int direction;
    private final boolean isEnergy;
    private final ToDoubleFunction<Totals> total;
    private double reached;

    private Counter(int direction, boolean isEnergy, ToDoubleFunction<Totals> total) {
        this.direction = direction;
        this.isEnergy = isEnergy;
        this.total = total;
    }

    /** In the order of the file's columns. */
    static List<Counter> ofRun() {
        return List.of(
                new Counter(1, false, Totals::chargeAh),
                new Counter(-1, false, Totals::dischargeAh),
                new Counter(1, true, Totals::chargeWh),
                new Counter(-1, true, Totals::dischargeWh));
    }

    /** Its value at each sample of the run's next chunk. */
    double[] through(Chunk chunk) {
        int lastRow = chunk.size() - 1;
        double first = Math.max(reached, total.applyAsDouble(chunk.atFirst()));
        reached = Math.max(first, total.applyAsDouble(chunk.atLast()));
        double[] values = integral(chunk);
        if (values[lastRow] == 0) {
            // What moved, moved between the stored samples: nothing says when.
            Arrays.setAll(values, row -> (double) (chunk.timesMicros()[row] - chunk.timesMicros()[0]));
        }
        double whole = values[lastRow];
        for (int row = 0; row < lastRow; row++) {
            values[row] = whole == 0 ? first : Math.min(reached, first + (reached - first) * (values[row] / whole));
        }
        values[lastRow] = reached;
        return values;
    }

    private double[] integral(Chunk chunk) {
        double[] sums = new double[chunk.size()];
        double before = rate(chunk, 0);
        for (int row = 1; row < sums.length; row++) {
            double now = rate(chunk, row);
            sums[row] = sums[row - 1]
                    + (before + now) / 2 * (double) (chunk.timesMicros()[row] - chunk.timesMicros()[row - 1]);
            before = now;
        }
        return sums;
    }

    private double rate(Chunk chunk, int row) {
        double currentA = Math.max(0, direction * chunk.currentA(row));
        return isEnergy ? currentA * Math.abs(chunk.voltageV(row)) : currentA;
    }
}
