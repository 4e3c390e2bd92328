package cellfarm.agent.safety;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Regime;
import cellfarm.core.sample.Totals;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** All that is checked of the cell itself on every reading, in a run and in a dry run alike. */
public final class CellWatch {
    /** Faster than a chamber ramps, and than a nickel cell warms when it is full. */
    private static final double RISE_K_PER_S = 6.0 / 60;

    private static final double RISE_MARGIN_K = 2;
    /** The least heat capacity that cells have for their energy, so the most that their own losses warm them. */
    private static final double J_PER_K_PER_WH = 3;

    private final Regime regime;
    private final CellType type;
    private final LimitWatch limits;
    private ChargePassed passed;
    private double netAh;
    /** The coolest that the cell can be now, had it only warmed as fast as is normal. */
    private double normalC = Double.POSITIVE_INFINITY;

    public CellWatch(Regime regime, CellType type, ChargePassed passed, Totals totals) {
        this.regime = regime;
        this.type = type;
        this.limits = new LimitWatch(regime.limits());
        this.passed = passed;
        this.netAh = totals.netAh();
    }

    public ChargePassed passed() {
        return passed;
    }

    /**
     * What a reading breaks, or null.
     *
     * @param allowanceV how far past a voltage limit the step may be in ending or holding there
     */
    public @Nullable String check(Reading reading, long sinceLastMicros, Totals totals, double allowanceV) {
        passed = passed.after(totals.netAh() - netAh, reading.currentA(), type);
        netAh = totals.netAh();
        String broken = limits.check(reading, sinceLastMicros, allowanceV);
        broken = broken != null ? broken : passed.excess(type);
        if (broken == null && Math.abs(netAh) > regime.maxNetChargeAh()) {
            return "too much charge: a net " + Words.ampereHours(netAh) + " is beyond the regime's limit of "
                    + Words.ampereHours(regime.maxNetChargeAh());
        }
        return broken != null ? broken : rise(reading, sinceLastMicros);
    }

    private @Nullable String rise(Reading reading, long sinceLastMicros) {
        double heatW = reading.currentA() * reading.currentA() * type.resistanceOhm();
        double allowedKPerS = RISE_K_PER_S + heatW / (J_PER_K_PER_WH * type.capacityAh() * type.nominalVoltageV());
        normalC = Math.min(reading.hottestC(), normalC + allowedKPerS * sinceLastMicros / 1e6);
        return reading.hottestC() - normalC > RISE_MARGIN_K
                ? String.format(
                        Locale.ROOT,
                        "fast temperature rise: the cell is at %s and warms by more than %.1f K a minute",
                        Words.celsius(reading.hottestC()),
                        60 * allowedKPerS)
                : null;
    }
}
