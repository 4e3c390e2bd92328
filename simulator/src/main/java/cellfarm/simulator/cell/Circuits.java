package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import java.util.List;

/** The circuit of each built-in type, and for any other type that of its chemistry, scaled to its resistance. */
final class Circuits {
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

    /** Scott and Hasan give the admittance as 0.842 S at 55.7 µrad/s. */
    private static final SplitCpe SPLIT_CPE = new SplitCpe(0.842 / Math.pow(55.7e-6, 0.861), 0.861, 10, 0.029);

    private Circuits() {}

    static Circuit of(CellType type) {
        return switch (type.name()) {
            case "nmc-20ah" -> NMC_20_AH;
            case "li-ion-800mah" -> splitCpe(type);
            case "vrla-65ah", "vrla-65ah-2v" -> newLeadAcid().times(() -> type.nominalVoltageV() / 12);
            case "vrla-65ah-aged", "vrla-65ah-2v-aged" ->
                randles(5.6e-3, 6.5e-3, 5.59).times(() -> type.nominalVoltageV() / 12);
            default -> scaled(type.chemistry() == Chemistry.LEAD_ACID ? newLeadAcid() : NMC_20_AH, type);
        };
    }

    private static Circuit scaled(Circuit circuit, CellType type) {
        double factor = type.resistanceOhm() / new Network(circuit, 0.5, CellModel.ROOM_C).dcResistanceOhm();
        return circuit.times(() -> factor);
    }

    private static Circuit splitCpe(CellType type) {
        double plateauF = type.capacityAh() * 3600 / new SmoothOcv(type.ocv()).slopeV(0.5);
        return new Circuit(
                0,
                Dependence.NONE,
                0.12,
                new Dependence(0, 1000),
                List.of(SPLIT_CPE.beside(plateauF, new Dependence(0, 2000))));
    }

    private static Circuit newLeadAcid() {
        return randles(5.08e-3, 5.18e-3, 14.81);
    }

    /** A 12 V battery of A. J. Fairweather's thesis (Sheffield, 2015), whose resistance climbs only when nearly empty. */
    private static Circuit randles(double ohmicOhm, double transferOhm, double surfaceF) {
        return new Circuit(
                0,
                Dependence.NONE,
                ohmicOhm,
                new Dependence(3.25, 10, 1000),
                List.of(Arc.ideal(transferOhm, transferOhm * surfaceF, new Dependence(3.25, 10, 2000))));
    }
}
