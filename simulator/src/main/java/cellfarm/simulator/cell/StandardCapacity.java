package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** What a type's standard charge, then its standard discharge, delivers: solved from the parameters, not run. */
final class StandardCapacity {
    /** Pairs quicker than this keep up with a tapering current. */
    private static final double QUICK_S = 100;

    private final CellModel model;
    private final CellType type;
    private final double ambientC;

    StandardCapacity(CellModel model, double ambientC) {
        this.model = model;
        this.type = model.type();
        this.ambientC = ambientC;
    }

    double capacityAh() {
        double fullSoc = root(soc -> chargeEndV(soc) - type.chargeVoltageV());
        double emptySoc = root(soc -> dischargingV(soc) - type.cutoffVoltageV());
        return Math.max(0, fullSoc - emptySoc) * model.capacityAs() / 3600;
    }

    /** The voltage when the current has tapered to its end value. It falls as exp(−t/RC); slow pairs lag behind. */
    private double chargeEndV(double soc) {
        Network network = new Network(model.circuit(), soc, ambientC);
        double taperS = model.capacitanceF(soc) * network.voltageV(tauS -> tauS < QUICK_S ? 1 : 0);
        double endShare = Math.max(1e-6, Math.min(1, type.chargeEndCurrentA() / type.chargeCurrentA()));
        return model.ocv().voltageV(soc)
                + network.voltageV(tauS -> type.chargeCurrentA() * laggingShare(endShare, tauS / taperS));
    }

    private static double laggingShare(double endShare, double slowness) {
        if (slowness == 0) {
            return endShare;
        }
        if (Math.abs(1 - slowness) < 1e-6) {
            return endShare * (1 - Math.log(endShare));
        }
        double remembered = Math.pow(endShare, 1 / slowness);
        return remembered + (endShare - remembered) / (1 - slowness);
    }

    /** The voltage late in the discharge, in a cell warmed by the heat it made one thermal time constant earlier. */
    private double dischargingV(double soc) {
        double currentA = type.dischargeCurrentA();
        double durationS = model.capacityAs() / currentA;
        double earlierSoc = soc + Math.min(0.5, model.thermalTimeConstantS() / durationS);
        double heatW = currentA * currentA * new Network(model.circuit(), earlierSoc, ambientC).dcResistanceOhm();
        double warmC = ambientC
                - heatW * model.thermalResistanceKPerW() * Math.expm1(-durationS / model.thermalTimeConstantS());
        return model.ocv().voltageV(soc)
                + new Network(model.circuit(), soc, warmC).voltageV(tauS -> currentA * Math.expm1(-durationS / tauS));
    }

    private static double root(UnivariateFunction excessV) {
        // So far past both ends that the open-circuit voltage outweighs any drop.
        return new BrentSolver(1e-9).solve(1000, excessV, -10, 10);
    }
}
