package cellfarm.orchestrator.lot.specification;

import java.util.Optional;

/**
 * One limit on a measure.
 *
 * @param upper whether it is a max
 * @param marginal whether a cell past it is still accepted
 * @param text as the specification has it
 */
public record Bound(boolean upper, boolean marginal, Kind kind, double amount, String text) {
    /** What the amount is. All but the first are added to the lot's median. */
    public enum Kind {
        ABSOLUTE,
        OFFSET,
        SHARE,
        SIGMAS
    }

    public boolean isRelative() {
        return kind != Kind.ABSOLUTE;
    }

    /** Empty when it depends on a lot of which too little is known. */
    public Optional<Double> at(Optional<Spread> lot) {
        return switch (kind) {
            case ABSOLUTE -> Optional.of(amount);
            case OFFSET -> lot.map(spread -> spread.median() + amount);
            case SHARE -> lot.map(spread -> spread.median() * (1 + amount));
            case SIGMAS -> lot.map(spread -> spread.median() + amount * spread.sigma());
        };
    }

    public boolean isBrokenBy(double value, Optional<Spread> lot) {
        return at(lot).filter(limit -> !(upper ? value <= limit : value >= limit))
                .isPresent();
    }
}
