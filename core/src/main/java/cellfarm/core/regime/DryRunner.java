package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Capabilities;
import org.jspecify.annotations.Nullable;

/** Tries a regime on a simulated cell. */
@FunctionalInterface
public interface DryRunner {
    double USUAL_SOC = 0.5;

    /** Every problem is in the forecast; none is thrown. Without a channel, it gets the amplifiers that it needs. */
    Forecast check(RegimeSource source, CellType type, @Nullable Capabilities channel, double initialSoc);
}
