package cellfarm.agent.safety;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import org.jspecify.annotations.Nullable;

/**
 * How far a cell has been charged, and discharged, without being taken back. More than it can hold is a short circuit
 * or a wrong cell type.
 */
public record ChargePassed(double inAh, double outAh) {
    public static final ChargePassed NONE = new ChargePassed(0, 0);

    /** Going back counts for more, so that a cell's losses over many cycles do not add up to a trip. */
    private static final double RETURN_WEIGHT = 1.25;

    private static final double LITHIUM_CAPACITIES = 1.3;
    private static final double AQUEOUS_CAPACITIES = 1.7;
    /** Nickel and lead-acid cells can be overcharged at this rate without end. */
    private static final double TRICKLE_C_RATE = 0.105;

    ChargePassed after(double movedAh, double currentA, CellType type) {
        boolean harmless = type.chemistry() != Chemistry.LITHIUM_ION && currentA <= TRICKLE_C_RATE * type.capacityAh();
        return movedAh > 0
                ? new ChargePassed(harmless ? inAh : inAh + movedAh, Math.max(0, outAh - RETURN_WEIGHT * movedAh))
                : new ChargePassed(Math.max(0, inAh + RETURN_WEIGHT * movedAh), outAh - movedAh);
    }

    @Nullable
    String excess(CellType type) {
        double mostAh = type.capacityAh()
                * (type.chemistry() == Chemistry.LITHIUM_ION ? LITHIUM_CAPACITIES : AQUEOUS_CAPACITIES);
        return Math.max(inAh, outAh) <= mostAh
                ? null
                : "too much charge: " + Words.ampereHours(Math.max(inAh, outAh))
                        + (inAh > outAh ? " went into" : " came out of") + " a cell of "
                        + Words.ampereHours(type.capacityAh());
    }
}
