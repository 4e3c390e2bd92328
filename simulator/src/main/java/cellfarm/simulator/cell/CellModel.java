package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of one cell, from which both its behaviour and its truth follow.
 *
 * @param capacityAs the charge between SoC 0 and 1
 * @param leakS the conductance through which the cell discharges itself
 * @param gassing null for a chemistry that has no side reaction to take an overcharge
 */
record CellModel(
        CellType type,
        SmoothOcv ocv,
        double capacityAs,
        Circuit circuit,
        double leakS,
        @Nullable Gassing gassing,
        double thermalResistanceKPerW,
        double thermalTimeConstantS) {
    static final double ROOM_C = 25;

    CellModel with(Flaws flaws) {
        return new CellModel(
                type,
                ocv,
                capacityAs * flaws.capacityFactor(),
                circuit.grown(flaws.seriesFactor(), flaws.arcFactor()),
                leakS + 1 / flaws.shortOhm(),
                gassing,
                thermalResistanceKPerW,
                thermalTimeConstantS);
    }

    /** The capacitance that the slope of the open-circuit voltage amounts to. */
    double capacitanceF(double soc) {
        return capacityAs / ocv.slopeV(soc);
    }
}
