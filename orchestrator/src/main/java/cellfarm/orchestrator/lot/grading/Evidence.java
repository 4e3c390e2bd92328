package cellfarm.orchestrator.lot.grading;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.TestResult.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What one cell's own tests show, whatever the rest of the lot does. */
final class Evidence {
    private static final double DAY_S = 86_400;
    /** How well one channel repeats a voltage. */
    private static final double REPEAT_V = 50e-6;
    /** How far a cell type's voltage table may be off in its slope. */
    private static final double TABLE_SLOPE_SIGMA = 0.2;
    /** What a screen leaves has died away after this. */
    private static final Duration RELAXATION = Duration.ofHours(1);
    /** The clocks of a channel and of the orchestrator may differ by this share of the wait. */
    private static final long CLOCK_SLACK = 100;

    /** Those that have ended and still count, oldest first. */
    final List<LotTest> tests;
    /** One for each seating that measured the 1 kHz resistance: its screen, or the probe that forbade one. */
    final List<LotTest> resistances;

    private final Specification specification;
    private final List<LotTest> all;

    Evidence(Specification specification, List<LotTest> all) {
        this.specification = specification;
        this.all = all;
        tests = all.stream()
                .filter(test -> test.result() != null && test.setAsideFor() == null)
                .toList();
        resistances = tests.stream()
                .filter(test -> test.measured(Stage.SCREEN)
                        || (test.measured(Stage.PROBE) && ohm(test) > specification.mostProbedOhm()))
                .toList();
    }

    static double ohm(LotTest test) {
        return test.value(Measure.AC_RESISTANCE_OHM).value();
    }

    static double volts(LotTest test) {
        return test.value(Measure.VOLTAGE_V).value();
    }

    Optional<LotTest> first(Stage stage) {
        return tests.stream().filter(test -> test.measured(stage)).findFirst();
    }

    /** A contact can only add resistance, so the lowest reading is the nearest to the cell's own. */
    Optional<LotTest> lowestResistance() {
        return resistances.stream().min(Comparator.comparingDouble(Evidence::ohm));
    }

    /** Empty while a test is under way, or when the last one has been set aside. */
    Optional<LotTest> last() {
        return all.isEmpty()
                ? Optional.empty()
                : Optional.of(all.get(all.size() - 1))
                        .filter(test -> test.result() != null && test.setAsideFor() == null);
    }

    /** The latest before a run that put current through the cell. */
    Optional<LotTest> lastCurrentBefore(long run) {
        return all.stream()
                .filter(test -> test.run() < run
                        && test.stage() != Stage.VOLTAGE
                        && test.result() != null
                        && test.found().startedAt() != null)
                .reduce((earlier, later) -> later);
    }

    /** How many of the latest seatings in a row were refused for their voltage. */
    int refusals() {
        int count = 0;
        while (count < tests.size() && tests.get(tests.size() - 1 - count).ended(Outcome.REFUSED)) {
            count++;
        }
        return count;
    }

    /** All but the spectrum's shape, which is a matter of the lot. */
    Map<Measure, Figure> figures() {
        Map<Measure, Figure> figures = new EnumMap<>(Measure.class);
        Stream.of(first(Stage.VOLTAGE), lowestResistance(), first(Stage.CAPACITY))
                .flatMap(Optional::stream)
                .forEach(test -> test.found()
                        .values()
                        .keySet()
                        .forEach(measure -> figures.put(measure, Figure.of(test, measure))));
        if (specification.asks(Measure.SELF_DISCHARGE_V_PER_DAY)) {
            first(Stage.VOLTAGE)
                    .flatMap(this::selfDischarge)
                    .ifPresent(figure -> figures.put(Measure.SELF_DISCHARGE_V_PER_DAY, figure));
        }
        return figures;
    }

    /** When a voltage that is read after that run counts as the second. */
    Instant secondReadingDue(LotTest first, long run) {
        Duration shelfTime = specification.shelfTime();
        Instant shelved = start(first).plus(shelfTime);
        return lastCurrentBefore(run)
                .map(test -> start(test)
                        .plusSeconds((long) test.found().durationS())
                        .plus(shelfTime.compareTo(RELAXATION) < 0 ? shelfTime : RELAXATION))
                .filter(shelved::isBefore)
                .orElse(shelved);
    }

    private Optional<Figure> selfDischarge(LotTest first) {
        Duration slack =
                Collections.min(List.of(specification.shelfTime().dividedBy(CLOCK_SLACK), RELAXATION.dividedBy(6)));
        return tests.stream()
                .filter(test -> test.measured(Stage.VOLTAGE) && test.run() > first.run())
                .filter(test -> !start(test).plus(slack).isBefore(secondReadingDue(first, test.run())))
                .findFirst()
                .map(second -> fall(first, second));
    }

    /** Less what the tests in between took out. */
    private Figure fall(LotTest first, LotTest second) {
        double netAh = all.stream()
                .filter(test -> test.run() > first.run() && test.run() < second.run() && test.result() != null)
                .mapToDouble(test -> test.found().netAh())
                .sum();
        CellType type = specification.cellType();
        double soc = type.ocv().socAt(volts(first));
        double movedV = type.ocv().voltageAtV(soc + netAh / type.capacityAh())
                - type.ocv().voltageAtV(soc);
        double days = Duration.between(start(first), start(second)).toMillis() / 1e3 / DAY_S;
        double eachV = first.channel().equals(second.channel())
                ? REPEAT_V
                : Math.hypot(REPEAT_V, first.value(Measure.VOLTAGE_V).sigma());
        return new Figure(
                (volts(first) + movedV - volts(second)) / days,
                Math.hypot(Math.sqrt(2) * eachV, TABLE_SLOPE_SIGMA * movedV) / days,
                List.of(first.run(), second.run()));
    }

    private static Instant start(LotTest test) {
        return requireNonNull(test.found().startedAt());
    }
}
