package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** Makes simulated cells of a type, rested and at 25 °C. */
public final class SimulatedCells {
    private static final double CAPACITY_SPREAD = 0.015;
    private static final double RESISTANCE_SPREAD = 0.04;
    private static final double MOST_DEVIATIONS = 2.5;

    // A 73 Wh pouch of about 500 g in still air. Heat capacity grows with the volume, cooling with the surface.
    private static final double POUCH_WH = 73;
    private static final double POUCH_J_PER_K = 500;
    private static final double POUCH_K_PER_W = 2.5;

    /**
     * One least-squares fit to the six spectra of a 20 Ah NMC cell in A. Waligo's thesis (Cape Town, 2018). His leads'
     * inductance was higher at 3.66 V, so L follows SoC here. The slowest pair lies below his band and gives his
     * settling times. The activation energies are typical ones, not measured.
     */
    private static final Circuit NMC_20_AH = new Circuit(
            49.1e-9,
            new Dependence(2.94, 0),
            0.993e-3,
            new Dependence(0.478, 1000),
            List.of(
                    Arc.depressed(0.648e-3, 0.481e-3, 0.694, new Dependence(0, 3000)),
                    Arc.depressed(0.748e-3, 1.59e-3, 0.61, new Dependence(4.44, 6000)),
                    Arc.depressed(0.994e-3, 6.0, 0.64, new Dependence(0.591, 3000)),
                    Arc.ideal(0.2e-3, 1500, new Dependence(0, 2000))));

    private SimulatedCells() {}

    /** A cell with exactly the type's parameters. */
    public static SimulatedCell nominal(CellType type, double initialSoc) {
        return make(type, () -> 0, initialSoc);
    }

    /** One cell of a production lot: the seed decides how far its capacity and resistances are off. */
    public static SimulatedCell create(CellType type, long seed, double initialSoc) {
        SplittableRandom random = new SplittableRandom(seed);
        return make(
                type, () -> Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, random.nextGaussian())), initialSoc);
    }

    private static SimulatedCell make(CellType type, DoubleSupplier deviations, double initialSoc) {
        if (!(initialSoc >= 0 && initialSoc <= 1)) {
            throw new IllegalArgumentException("the initial SoC must be from 0 to 1, not " + initialSoc);
        }
        double size = type.capacityAh() * type.nominalVoltageV() / POUCH_WH;
        double thermalResistanceKPerW = POUCH_K_PER_W / Math.cbrt(size * size);
        CellModel model = new CellModel(
                type,
                new SmoothOcv(type.ocv()),
                type.capacityAh() * 3600 * (1 + CAPACITY_SPREAD * deviations.getAsDouble()),
                circuit(type).times(() -> 1 + RESISTANCE_SPREAD * deviations.getAsDouble()),
                thermalResistanceKPerW,
                thermalResistanceKPerW * POUCH_J_PER_K * size);
        return new SimulatedCell(model, initialSoc);
    }

    private static Circuit circuit(CellType type) {
        if (type.name().equals("nmc-20ah")) {
            return NMC_20_AH;
        }
        double factor = type.resistanceOhm() / new Network(NMC_20_AH, 0.5, CellModel.ROOM_C).dcResistanceOhm();
        return NMC_20_AH.times(() -> factor);
    }
}
