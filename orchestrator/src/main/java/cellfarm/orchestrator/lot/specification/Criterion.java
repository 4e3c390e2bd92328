package cellfarm.orchestrator.lot.specification;

import cellfarm.schema.lot.Measure;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A measure that a specification asks for, with its limits.
 *
 * @param method how it is measured; two lots are compared only where this is the same
 */
public record Criterion(Measure measure, String method, List<Bound> bounds) {
    /** The tightest limit on one side. With no lot, it is the tightest absolute one. */
    public Optional<Double> limit(boolean upper, boolean marginal, Optional<Spread> lot) {
        return bounds.stream()
                .filter(bound -> bound.upper() == upper && bound.marginal() == marginal)
                .flatMap(bound -> bound.at(lot).stream())
                .min(upper ? Comparator.<Double>naturalOrder() : Comparator.<Double>reverseOrder());
    }

    public Optional<Double> absolute(boolean upper) {
        return limit(upper, false, Optional.empty());
    }

    /** The limit that the value breaks: one that rejects before a marginal one, and an absolute before a relative. */
    public Optional<Bound> brokenBy(double value, Optional<Spread> lot) {
        return bounds.stream()
                .filter(bound -> bound.isBrokenBy(value, lot))
                .min(Comparator.comparing(Bound::marginal).thenComparing(Bound::isRelative));
    }

    public boolean needsLot() {
        return measure == Measure.SPECTRUM_SHAPE || bounds.stream().anyMatch(Bound::isRelative);
    }
}
