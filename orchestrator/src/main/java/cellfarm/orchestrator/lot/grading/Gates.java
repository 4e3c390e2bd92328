package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.TestResult;
import org.jspecify.annotations.Nullable;

/** Decides whether the cell in a channel may have the next, stronger stage. Only this seating's tests can let it. */
final class Gates {
    /** How far a rested cell may be from where its last test left it, and one whose capacity test was cut short. */
    private static final double RESTED_SHARE = 0.03;

    private static final double INTERRUPTED_SHARE = 0.15;
    /** A capacity test would heat a contact that adds more than this to the cell's own resistance. */
    private static final double MOST_CONTACT_SHARE = 0.5;

    /** The stage that may follow, or else why none may; neither when the seating has simply done its part. */
    record Passage(@Nullable Stage stage, String trouble) {
        static final Passage NONE = new Passage(null, "");
    }

    private Gates() {}

    static Passage after(Specification specification, Evidence cell, Need.Kind need) {
        LotTest last = cell.last().orElse(null);
        if (last == null || need == Need.Kind.NOTHING) {
            return Passage.NONE;
        }
        if (!last.ended(TestResult.Outcome.MEASURED)) {
            return new Passage(null, last.found().reason() + ". Seat it again");
        }
        if (need == Need.Kind.SECOND_READING) {
            return Passage.NONE;
        }
        return switch (last.stage()) {
            case VOLTAGE ->
                isExpected(specification, cell, last)
                        ? new Passage(Stage.PROBE, "")
                        : new Passage(
                                null,
                                "it reads " + Measure.VOLTAGE_V.format(Evidence.volts(last))
                                        + ", unlike before. Check that it is the right cell");
            case PROBE -> afterProbe(specification, cell, last, need);
            case SCREEN -> need == Need.Kind.CAPACITY ? afterProbe(specification, cell, last, need) : Passage.NONE;
            case CAPACITY -> Passage.NONE;
        };
    }

    private static Passage afterProbe(Specification specification, Evidence cell, LotTest reading, Need.Kind need) {
        double mostOhm = specification.mostProbedOhm();
        if (need == Need.Kind.SCREEN) {
            return Evidence.ohm(reading) <= mostOhm ? new Passage(Stage.SCREEN, "") : Passage.NONE;
        }
        double ownOhm = Evidence.ohm(cell.lowestResistance().orElseThrow());
        double noiseOhm = 3 * reading.value(Measure.AC_RESISTANCE_OHM).sigma();
        return Evidence.ohm(reading) <= Math.min(mostOhm, (1 + MOST_CONTACT_SHARE) * ownOhm + noiseOhm)
                ? new Passage(Stage.CAPACITY, "")
                : new Passage(
                        null,
                        "it reads " + Measure.AC_RESISTANCE_OHM.format(Evidence.ohm(reading)) + " against "
                                + Measure.AC_RESISTANCE_OHM.format(ownOhm)
                                + " before. Check that it is the right cell, clean its terminals and seat it again");
    }

    private static boolean isExpected(Specification specification, Evidence cell, LotTest reading) {
        double voltageV = Evidence.volts(reading);
        return specification.admits(voltageV)
                || cell.lastCurrentBefore(reading.run())
                        .filter(before -> {
                            Double leftV = before.found().endVoltageV();
                            boolean cutShort = before.stage() == Stage.CAPACITY && !before.measured(Stage.CAPACITY);
                            return leftV != null
                                    && Math.abs(voltageV / leftV - 1) <= (cutShort ? INTERRUPTED_SHARE : RESTED_SHARE);
                        })
                        .isPresent();
    }
}
