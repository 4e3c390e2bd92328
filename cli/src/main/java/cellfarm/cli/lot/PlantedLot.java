package cellfarm.cli.lot;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.simulator.cell.Flaws;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A simulated delivery of {@code nmc-20ah} cells, some of which are not what they should be. */
final class PlantedLot {
    private static final CellType TYPE = type("nmc-20ah");
    private static final List<String> STRANGERS = List.of("li-ion-800mah", "lfp-2.3ah", "nimh-1.85ah");
    private static final int CELLS_A_ROUND = 50;

    /** What was planted. Each comes once in every fifty cells. */
    enum Fault {
        NONE,
        LOW_CAPACITY,
        HIGH_RESISTANCE,
        /** Larger arcs behind a usual series resistance. */
        FILM,
        SOFT_SHORT,
        WRONG_TYPE,
        /** A sound cell that is badly seated the first time. */
        BAD_CONTACT;

        boolean spoilsTheCell() {
            return this != NONE && this != BAD_CONTACT;
        }
    }

    record Planted(String serial, Fault fault, SimulatedCell cell, double firstContactOhm) {}

    private PlantedLot() {}

    static List<Planted> of(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(order, new java.util.Random(random.nextLong()));
        List<Planted> cells = new ArrayList<>();
        for (int place : order) {
            int inRound = place % CELLS_A_ROUND;
            Fault fault = inRound < Fault.values().length ? Fault.values()[inRound] : Fault.NONE;
            cells.add(new Planted(
                    String.format(Locale.ROOT, "%05d", cells.size() + 1),
                    fault,
                    cell(fault, place / CELLS_A_ROUND, random),
                    // From a fifth of the cell's own resistance to ten times it.
                    fault == Fault.BAD_CONTACT ? 0.35e-3 * Math.pow(50, random.nextDouble()) : 0));
        }
        return cells;
    }

    private static SimulatedCell cell(Fault fault, int round, SplittableRandom random) {
        double soc = random.nextDouble(0.28, 0.32);
        if (fault == Fault.WRONG_TYPE) {
            // The first is the hardest: a small cell with just the right voltage.
            CellType stranger = type(STRANGERS.get(round % STRANGERS.size()));
            return SimulatedCells.create(
                    stranger,
                    random.nextLong(),
                    round % STRANGERS.size() == 0
                            ? stranger.ocv().socAt(TYPE.ocv().voltageAtV(soc))
                            : soc);
        }
        Flaws flaws = switch (fault) {
            case LOW_CAPACITY -> Flaws.NONE.withCapacity(random.nextDouble(0.75, 0.89));
            case HIGH_RESISTANCE -> Flaws.NONE.withResistance(random.nextDouble(1.5, 2), random.nextDouble(1, 1.5));
            case FILM -> Flaws.NONE.withResistance(1, random.nextDouble(1.6, 2.2));
            case SOFT_SHORT -> Flaws.NONE.withSoftShort(random.nextDouble(200, 1500));
            default -> Flaws.NONE.withSoftShort(random.nextDouble(10_000, 30_000));
        };
        return SimulatedCells.create(TYPE, random.nextLong(), soc, flaws);
    }

    /** Stands in an empty channel. */
    static SimulatedCell dummy() {
        return SimulatedCells.nominal(TYPE, 0.9);
    }

    private static CellType type(String name) {
        return CellTypes.builtIn(name).orElseThrow();
    }
}
