package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Criterion;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.lot.TestResult;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Grades one cell against the specification and the lot, and says what it still needs. */
final class CellGrader {
    /** Loose sense leads, or a scan before the cell is in, look like a dead cell; but not so many times. */
    private static final int REFUSALS_OF_A_DEAD_CELL = 3;

    private static final List<Measure> SCREENED =
            List.of(Measure.AC_RESISTANCE_OHM, Measure.DC_RESISTANCE_OHM, Measure.SPECTRUM_SHAPE);

    private final Specification specification;
    private final Function<Measure, Optional<Spread>> lot;
    private final Evidence cell;
    private final Map<Measure, Figure> figures;
    private final boolean contactInDoubt;
    private final List<String> rejections = new ArrayList<>();
    private final List<String> margins = new ArrayList<>();
    private final List<String> lacks = new ArrayList<>();

    CellGrader(
            Specification specification,
            Function<Measure, Optional<Spread>> lot,
            Evidence cell,
            Map<Measure, Figure> measured) {
        this.specification = specification;
        this.lot = lot;
        this.cell = cell;
        contactInDoubt = new Contacts(specification, lot).inDoubt(cell);
        figures = new EnumMap<>(Measure.class);
        measured.forEach((measure, figure) -> {
            if (specification.asks(measure) && !(contactInDoubt && SCREENED.contains(measure))) {
                figures.put(measure, figure);
            }
        });
    }

    GradedCell grade(StoredLot.Member member) {
        judgeIdentity();
        specification.criteria().values().forEach(this::judge);
        Optional<String> hold = hold();
        hold.ifPresent(reason -> lacks.add(0, reason));
        Need need = rejections.isEmpty() && hold.isEmpty() ? need() : Need.NOTHING;
        Gates.Passage passage = Gates.after(specification, cell, need.kind());
        String trouble = passage.trouble().isEmpty() ? need.trouble() : passage.trouble();
        if (!trouble.isEmpty()) {
            lacks.add(0, trouble);
        }
        Grade grade = Grade.PASS;
        List<String> reasons = margins;
        if (!rejections.isEmpty()) {
            grade = Grade.REJECT;
            reasons = rejections;
        } else if (!lacks.isEmpty()) {
            grade = Grade.INCOMPLETE;
            reasons = lacks;
        } else if (!margins.isEmpty()) {
            grade = Grade.MARGINAL;
        }
        return new GradedCell(
                member.position(),
                member.serial(),
                member.cell(),
                grade,
                List.copyOf(reasons),
                figures,
                new Need(need.kind(), trouble, need.dueAt(), need.bestChannel()),
                passage.stage());
    }

    private void judgeIdentity() {
        if (cell.refusals() >= REFUSALS_OF_A_DEAD_CELL) {
            LotTest last = cell.tests.get(cell.tests.size() - 1);
            figures.putIfAbsent(Measure.VOLTAGE_V, Figure.of(last, Measure.VOLTAGE_V));
            rejections.add("dead or of another type: it read " + Measure.VOLTAGE_V.format(Evidence.volts(last))
                    + " and was given no current");
        }
        cell.lowestResistance()
                .filter(lowest -> lowest.stage() == Stage.PROBE && !contactInDoubt)
                .ifPresent(probe -> rejections.add(
                        "damaged or of another type: it read " + Measure.AC_RESISTANCE_OHM.format(Evidence.ohm(probe))
                                + " and was given only the probe's current"));
    }

    private void judge(Criterion criterion) {
        Measure measure = criterion.measure();
        Figure figure = figures.get(measure);
        Optional<Spread> spread = lot.apply(measure);
        boolean awaitsLot = measure == Measure.SPECTRUM_SHAPE
                ? figure == null && !contactInDoubt && cell.first(Stage.SCREEN).isPresent()
                : figure != null && criterion.needsLot() && spread.isEmpty();
        if (awaitsLot) {
            lacks.add("the " + measure.label + " cannot be set against the lot, which takes " + Spread.FEWEST
                    + " cells with a full measurement");
        } else if (figure == null) {
            lacks.add("no " + measure.label);
        }
        if (figure != null) {
            criterion
                    .brokenBy(figure.value(), spread)
                    .ifPresent(bound -> (bound.marginal() ? margins : rejections)
                            .add(measure.label + " " + measure.format(figure.value()) + " is "
                                    + (bound.upper() ? "above " : "below ")
                                    + (bound.isRelative()
                                            ? bound.text() + " ("
                                                    + measure.format(
                                                            bound.at(spread).orElseThrow()) + ")"
                                            : measure.format(bound.amount()))));
        }
    }

    /** Why the cell gets no more tests until a person asks for them. A probe that trips has most likely met an open contact. */
    private Optional<String> hold() {
        Optional<String> trip = cell.tests.stream()
                .filter(test ->
                        test.ended(TestResult.Outcome.TRIPPED) && test.stage().compareTo(Stage.PROBE) > 0)
                .map(test -> test.found().reason())
                .findFirst();
        if (trip.isPresent()) {
            return trip;
        }
        if (contactInDoubt) {
            return cell.resistances.size() < Contacts.MOST_SEATINGS
                    ? Optional.empty()
                    : Optional.of("its resistance did not repeat in " + Contacts.MOST_SEATINGS + " seatings");
        }
        boolean lacksPulse = specification.asks(Measure.DC_RESISTANCE_OHM)
                && cell.first(Stage.SCREEN).isPresent()
                && !figures.containsKey(Measure.DC_RESISTANCE_OHM);
        return lacksPulse
                ? Optional.of("its pulse reached the cutoff voltage, or could not be analysed")
                : Optional.empty();
    }

    private Need need() {
        Optional<LotTest> first = cell.first(Stage.VOLTAGE);
        if (contactInDoubt) {
            LotTest latest = cell.resistances.get(cell.resistances.size() - 1);
            return Need.of(
                    Need.Kind.SCREEN,
                    "it read " + Measure.AC_RESISTANCE_OHM.format(Evidence.ohm(latest)) + " in " + latest.channel()
                            + ", which may be a bad contact. Clean its terminals and reseat it, in another channel if you can");
        }
        if (first.isEmpty()
                || (specification.steps().containsKey(Stage.SCREEN)
                        && cell.first(Stage.SCREEN).isEmpty())) {
            return Need.of(Need.Kind.SCREEN, "");
        }
        if (lacks(Measure.SELF_DISCHARGE_V_PER_DAY)) {
            return new Need(
                    Need.Kind.SECOND_READING,
                    "",
                    cell.secondReadingDue(first.get(), Long.MAX_VALUE),
                    first.get().channel());
        }
        return lacks(Measure.CAPACITY_AH) ? Need.of(Need.Kind.CAPACITY, "") : Need.NOTHING;
    }

    private boolean lacks(Measure measure) {
        return specification.asks(measure) && !figures.containsKey(measure);
    }
}
