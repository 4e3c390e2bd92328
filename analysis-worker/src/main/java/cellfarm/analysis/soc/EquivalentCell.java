package cellfarm.analysis.soc;

import cellfarm.analysis.model.ModelFormat;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import java.util.List;

/**
 * A cell as a voltage source behind RC branches. As JSON, this is the model file.
 *
 * @param source what it was built from, for people
 * @param capacitySigma relative, as is {@code resistanceSigma}
 * @param ocvV midway between the rested voltages after a charge and after a discharge
 * @param hysteresisV half their difference
 * @param temperatureC at which the resistances hold
 * @param minVoltageV with {@code maxVoltageV}, the window that its tests spanned
 */
public record EquivalentCell(
        String source,
        double capacityAh,
        double capacitySigma,
        Curve ocvV,
        Curve ocvSigmaV,
        Curve hysteresisV,
        List<Branch> branches,
        double resistanceSigma,
        double temperatureC,
        double minVoltageV,
        double maxVoltageV) {
    public static final ModelFormat<EquivalentCell> FORMAT =
            new ModelFormat<>("cellfarm-cell-model", 1, EquivalentCell.class, "model cell");

    static final double ROOM_C = 25;

    /** An activation energy of 25 kJ/mol over the gas constant: typical, and corrected by the filter. */
    private static final double ACTIVATION_K = 3000;

    private static final int MOST_BRANCHES = 16;

    public EquivalentCell {
        branches = List.copyOf(branches);
        if (!(capacityAh > 0 && capacitySigma >= 0 && resistanceSigma >= 0 && temperatureC > -100)
                || !Double.isFinite(capacityAh + capacitySigma + resistanceSigma + temperatureC)
                || branches.isEmpty()
                || branches.size() > MOST_BRANCHES
                || !(ocvV.at(1) > ocvV.at(0))) {
            throw new IllegalArgumentException("it needs a positive capacity, a rising voltage and 1 to 16 branches");
        }
    }

    /** A rough model from a data sheet, for a type that has no measured one. */
    public static EquivalentCell of(CellType type) {
        boolean lithium = type.chemistry() == Chemistry.LITHIUM_ION;
        double ohm = type.resistanceOhm();
        return new EquivalentCell(
                "the data sheet of " + type.name(),
                type.capacityAh(),
                0.1,
                Curve.of(type.ocv()::voltageAtV),
                Curve.level(type.nominalVoltageV() * (lithium ? 0.004 : 0.01)),
                Curve.level(0),
                List.of(
                        new Branch(0, Curve.level(0.5 * ohm)),
                        new Branch(1, Curve.level(0.3 * ohm)),
                        new Branch(30, Curve.level(0.3 * ohm)),
                        new Branch(300, Curve.level(0.3 * ohm))),
                0.5,
                ROOM_C,
                type.cutoffVoltageV(),
                type.chargeVoltageV());
    }

    /** The same model for a cell whose capacity is known to be another. */
    public EquivalentCell withCapacity(double measuredAh, double sigma) {
        return new EquivalentCell(
                source,
                measuredAh,
                sigma,
                ocvV,
                ocvSigmaV,
                hysteresisV,
                branches,
                resistanceSigma,
                temperatureC,
                minVoltageV,
                maxVoltageV);
    }

    public double restedVoltageV(double soc) {
        return ocvV.at(soc);
    }

    /** The voltage step over the current step, a time after it. */
    public double resistanceOhm(double soc, double afterS) {
        double ohm = 0;
        for (Branch branch : branches) {
            ohm += branch.resistanceOhm().at(soc) * Branch.settled(branch.tauS(), afterS);
        }
        return ohm;
    }

    /** How many times the model's the resistances are at a temperature; 1 when that is NaN or no cell's. */
    double coldFactor(double cellC) {
        return cellC > -60 && cellC < 100
                ? Math.exp(ACTIVATION_K * (1 / (cellC + 273.15) - 1 / (temperatureC + 273.15)))
                : 1;
    }
}
