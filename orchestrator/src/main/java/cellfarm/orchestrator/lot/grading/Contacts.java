package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Bound;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Tells a bad contact from a resistance that is the cell's own: a contact does not repeat when the cell is moved. */
final class Contacts {
    static final int MOST_SEATINGS = 5;

    private static final double AGREEING_SHARE = 0.05;
    private static final double ODD_SIGMAS = 4;
    private static final double ODD_SHARE = 0.1;
    private static final double HIGH_SIGMAS = 3;

    private final Specification specification;
    private final Function<Measure, Optional<Spread>> lot;

    Contacts(Specification specification, Function<Measure, Optional<Spread>> lot) {
        this.specification = specification;
        this.lot = lot;
    }

    /** Whether the cell's lowest reading is high and has not been repeated. */
    boolean inDoubt(Evidence cell) {
        return cell.lowestResistance()
                .filter(lowest -> isHigh(lowest) && !isRepeated(lowest, cell.resistances))
                .isPresent();
    }

    private boolean isHigh(LotTest reading) {
        Optional<Bound> ac = brokenMax(reading, Measure.AC_RESISTANCE_OHM);
        if (reading.stage() == Stage.PROBE
                || ac.filter(bound -> !bound.marginal()).isPresent()) {
            return true;
        }
        boolean costsGrade =
                ac.isPresent() || brokenMax(reading, Measure.DC_RESISTANCE_OHM).isPresent();
        return lot.apply(Measure.AC_RESISTANCE_OHM)
                .map(usual -> Evidence.ohm(reading) - usual.median()
                        > (costsGrade
                                ? HIGH_SIGMAS * usual.sigma()
                                : Math.max(ODD_SIGMAS * usual.sigma(), ODD_SHARE * usual.median())))
                .orElse(costsGrade);
    }

    private Optional<Bound> brokenMax(LotTest reading, Measure measure) {
        return specification.asks(measure) && reading.found().values().containsKey(measure)
                ? specification
                        .criterion(measure)
                        .brokenBy(reading.value(measure).value(), lot.apply(measure))
                        .filter(Bound::upper)
                : Optional.empty();
    }

    /** Once in another channel, or twice in the same. */
    private static boolean isRepeated(LotTest lowest, List<LotTest> readings) {
        List<LotTest> agreeing = readings.stream()
                .filter(other -> other.run() != lowest.run())
                .filter(other -> Evidence.ohm(other) - Evidence.ohm(lowest)
                        <= AGREEING_SHARE * Evidence.ohm(lowest)
                                + 2 * other.value(Measure.AC_RESISTANCE_OHM).sigma())
                .toList();
        return agreeing.size() > 1
                || agreeing.stream().anyMatch(other -> !other.channel().equals(lowest.channel()));
    }
}
