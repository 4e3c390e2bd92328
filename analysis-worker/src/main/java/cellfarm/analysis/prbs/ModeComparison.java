package cellfarm.analysis.prbs;

import cellfarm.core.excitation.PrbsMode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A lead-acid cell resists charge most when full and discharge most when empty; in between the modes agree.
 *
 * @param chargeOverDischarge the ratio of the two modes' resistances
 * @param bipolarOverMean the bipolar resistance over the mean of the other two; null without a bipolar record
 */
public record ModeComparison(
        Reading chargeOverDischarge, @Nullable Reading bipolarOverMean, Region region) {
    private static final double AGREEMENT = 0.1;
    private static final double SAME_CLOCK = 0.05;

    /** Where the ratio puts the state of charge. */
    public enum Region {
        NEAR_FULL,
        MIDDLE,
        NEAR_EMPTY,
        /** The ratio is too uncertain to tell. */
        UNKNOWN
    }

    /** Compares the last record of each mode at one clock. Empty without both a charge and a discharge record. */
    public static Optional<ModeComparison> of(List<PrbsIndicators> records) {
        for (int at = records.size() - 1; at >= 0; at--) {
            Map<PrbsMode, Reading> byMode = new EnumMap<>(PrbsMode.class);
            for (PrbsIndicators record : records) {
                if (Math.abs(record.clockHz() / records.get(at).clockHz() - 1) < SAME_CLOCK) {
                    byMode.put(record.mode(), record.resistanceOhm());
                }
            }
            Reading charge = byMode.get(PrbsMode.CHARGE);
            Reading discharge = byMode.get(PrbsMode.DISCHARGE);
            if (charge != null && discharge != null) {
                return Optional.of(of(charge, discharge, byMode.get(PrbsMode.BIPOLAR)));
            }
        }
        return Optional.empty();
    }

    private static ModeComparison of(Reading charge, Reading discharge, @Nullable Reading bipolar) {
        Reading ratio = ratio(charge, discharge);
        Reading mean = new Reading(charge.value() + discharge.value(), Math.hypot(charge.sigma(), discharge.sigma()))
                .times(0.5);
        return new ModeComparison(ratio, bipolar == null ? null : ratio(bipolar, mean), regionOf(ratio));
    }

    private static Region regionOf(Reading ratio) {
        if (Math.abs(ratio.value() - 1) > Math.max(AGREEMENT, 2 * ratio.sigma())) {
            return ratio.value() > 1 ? Region.NEAR_FULL : Region.NEAR_EMPTY;
        }
        return 2 * ratio.sigma() < AGREEMENT ? Region.MIDDLE : Region.UNKNOWN;
    }

    private static Reading ratio(Reading above, Reading below) {
        double ratio = above.value() / below.value();
        return new Reading(ratio, Math.hypot(above.sigma(), ratio * below.sigma()) / Math.abs(below.value()));
    }
}
