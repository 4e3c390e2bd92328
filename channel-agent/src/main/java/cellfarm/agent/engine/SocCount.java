package cellfarm.agent.engine;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Ending;
import cellfarm.core.sample.Totals;

/**
 * State of charge by counting from the last point at which it was known.
 *
 * @param anchorNetAh the run's net charge at that point
 * @param capacityAh the last measured, or else the rated
 * @param anchoredFull whether that point was the end of a full charge
 */
public record SocCount(double anchorSoc, double anchorNetAh, double capacityAh, boolean anchoredFull) {
    private static final double NEAR_V = 0.015;

    public double socAt(Totals totals) {
        return anchorSoc + (totals.netAh() - anchorNetAh) / capacityAh;
    }

    /** Anchors the count if a step that has just ended left the cell full or empty. */
    SocCount after(CellType type, Reading last, Totals totals, String endedBy) {
        double currentA = last.currentA();
        boolean tapered = currentA <= 2 * type.chargeEndCurrentA() && last.voltageV() >= type.chargeVoltageV() - NEAR_V;
        boolean peaked = type.chemistry() == Chemistry.NICKEL
                && (endedBy.equals(Json.nameOf(Ending.Measure.VOLTAGE_DROP))
                        || endedBy.equals(Json.nameOf(Ending.Measure.TEMPERATURE_SLOPE)));
        if (currentA > 0 && (tapered || peaked)) {
            return new SocCount(1, totals.netAh(), capacityAh, true);
        }
        // A fast discharge meets the cutoff long before the cell is empty.
        double gentleA = 1.05 * Math.max(type.dischargeCurrentA(), type.capacityAh());
        if (currentA < -type.chargeEndCurrentA() / 10
                && -currentA <= gentleA
                && last.voltageV() <= type.cutoffVoltageV() + NEAR_V) {
            double deliveredAh = anchorNetAh - totals.netAh();
            return new SocCount(0, totals.netAh(), anchoredFull && deliveredAh > 0 ? deliveredAh : capacityAh, false);
        }
        // Whatever is put into a full cell is not stored in it.
        return socAt(totals) > 1 && type.chemistry() != Chemistry.LITHIUM_ION
                ? new SocCount(1, totals.netAh(), capacityAh, anchoredFull)
                : this;
    }
}
