package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Makes simulated cells of a type, rested and at 25 °C. */
public final class SimulatedCells {
    private static final double CAPACITY_SPREAD = 0.015;
    private static final double RESISTANCE_SPREAD = 0.04;
    private static final double MOST_DEVIATIONS = 2.5;

    // A 73 Wh pouch of about 500 g in still air. Heat capacity grows with the volume, cooling with the surface.
    private static final double POUCH_WH = 73;
    private static final double POUCH_J_PER_K = 500;
    private static final double POUCH_K_PER_W = 2.5;

    // Fairweather's battery (Sheffield, 2015): its self-discharge resistance, and its bulk capacitance aged over new.
    private static final double LEAD_ACID_OHM_AH_PER_V = 5034 * 65 / 12.0;
    private static final double AGED_LEAK = 5034 / 4955.0;
    private static final double AGED_CAPACITY = 115_205 / 121_960.0;
    private static final Set<String> AGED = Set.of("vrla-65ah-aged", "vrla-65ah-2v-aged");

    private SimulatedCells() {}

    /** A cell with exactly the type's parameters. */
    public static SimulatedCell nominal(CellType type, double initialSoc) {
        return make(type, () -> 0, initialSoc, Flaws.NONE);
    }

    /** One cell of a production lot: the seed decides how far its capacity and resistances are off. */
    public static SimulatedCell create(CellType type, long seed, double initialSoc) {
        return create(type, seed, initialSoc, Flaws.NONE);
    }

    public static SimulatedCell create(CellType type, long seed, double initialSoc, Flaws flaws) {
        SplittableRandom random = new SplittableRandom(seed);
        return make(
                type,
                () -> Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, random.nextGaussian())),
                initialSoc,
                flaws);
    }

    private static SimulatedCell make(CellType type, DoubleSupplier deviations, double initialSoc, Flaws flaws) {
        if (!(initialSoc >= 0 && initialSoc <= 1)) {
            throw new IllegalArgumentException("the initial SoC must be from 0 to 1, not " + initialSoc);
        }
        double size = type.capacityAh() * type.nominalVoltageV() / POUCH_WH;
        double thermalResistanceKPerW = POUCH_K_PER_W / Math.cbrt(size * size);
        boolean aged = AGED.contains(type.name());
        double leakS = type.chemistry() == Chemistry.LEAD_ACID
                ? type.capacityAh() / (type.nominalVoltageV() * LEAD_ACID_OHM_AH_PER_V)
                : 0;
        CellModel model = new CellModel(
                type,
                new SmoothOcv(type.ocv()),
                type.capacityAh()
                        * 3600
                        * (aged ? AGED_CAPACITY : 1)
                        * (1 + CAPACITY_SPREAD * deviations.getAsDouble()),
                Circuits.of(type).times(() -> 1 + RESISTANCE_SPREAD * deviations.getAsDouble()),
                leakS * (aged ? AGED_LEAK : 1),
                gassing(type),
                thermalResistanceKPerW,
                thermalResistanceKPerW * POUCH_J_PER_K * size * heaviness(type.chemistry()));
        return new SimulatedCell(model.with(flaws), initialSoc);
    }

    /** Heat capacity for each watt-hour, against that of lithium-ion. */
    private static double heaviness(Chemistry chemistry) {
        return switch (chemistry) {
            case LITHIUM_ION -> 1;
            case NICKEL -> 2.5;
            case LEAD_ACID -> 4;
        };
    }

    private static @Nullable Gassing gassing(CellType type) {
        return switch (type.chemistry()) {
            case LITHIUM_ION -> null;
            case NICKEL -> Gassing.nickel(type.capacityAh(), cellsInSeries(type, 1.2));
            case LEAD_ACID -> Gassing.leadAcid(type.capacityAh(), cellsInSeries(type, 2));
        };
    }

    private static int cellsInSeries(CellType type, double cellV) {
        return (int) Math.max(1, Math.round(type.nominalVoltageV() / cellV));
    }
}
