package cellfarm.simulator.bench;

import cellfarm.core.cell.CellType;
import cellfarm.simulator.cell.SimulatedCells;
import java.time.Instant;
import java.util.Locale;
import java.util.SplittableRandom;

/** The benches of a simulated rack. Channels count from 0 here and from 1 in their names. */
public final class SimulatedRack {
    /** Cells are shipped at about this state of charge. */
    private static final double ARRIVAL_SOC = 0.3;

    private static final double ARRIVAL_SOC_SPREAD = 0.02;

    private SimulatedRack() {}

    /** One channel's amplifier with a cell as delivered. The same index and seed give the same cell and noise. */
    public static SimulatedBench bench(CellType type, int index, long seed, Instant start, double speed) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + index);
        double soc = ARRIVAL_SOC + random.nextDouble(-ARRIVAL_SOC_SPREAD, ARRIVAL_SOC_SPREAD);
        return new SimulatedBench(
                SimulatedCells.create(type, random.nextLong(), soc), 1, random.nextLong(), start, speed);
    }

    /** {@code ch01} for index 0. */
    public static String channelName(int index) {
        return String.format(Locale.ROOT, "ch%02d", index + 1);
    }

    /** {@code sim-01} for index 0. */
    public static String cellId(int index) {
        return String.format(Locale.ROOT, "sim-%02d", index + 1);
    }
}
