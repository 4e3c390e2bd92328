package cellfarm.core.message;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.RegimeSource;
import org.jspecify.annotations.Nullable;

/**
 * All that a channel needs to finish a run alone.
 *
 * @param epoch rises with each assignment to the channel; the agent never starts one that is not higher than the last
 * @param measuredCapacityAh the cell's last measured capacity, if it has one
 */
public record Assignment(
        long runId,
        long epoch,
        String cellId,
        CellType cellType,
        RegimeSource regime,
        @Nullable Double measuredCapacityAh) {}
