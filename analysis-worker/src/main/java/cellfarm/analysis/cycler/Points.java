package cellfarm.analysis.cycler;

import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns entries, in rising time, into points with totals, steps and cycles. */
final class Points {
    private static final double DISAGREEMENT = 0.01;

    private final Interpretation meaning;
    private final Survey survey;
    private final Notes notes;
    private final Consumer<Point> sink;
    private final List<Counter> counters = new ArrayList<>();
    private final Set<Long> cycleStarts;
    private final boolean numbersCycles;
    private final boolean tellsStepsFromCurrent;
    private final double zeroS;
    private @Nullable Entry lastEntry;
    private @Nullable Point last;
    private double integratedInAh;
    private double integratedOutAh;
    private int direction = 1;
    private int stepDirection;
    private int cycleOffset;

    Points(Layout layout, Survey survey, Interpretation meaning, Notes notes, Consumer<Point> sink) {
        this.meaning = meaning;
        this.survey = survey;
        this.notes = notes;
        this.sink = sink;
        double firstS = survey.firstEntries().get(0).timeS;
        zeroS = firstS > 1e8 ? firstS : 0;
        meaning.counters.forEach((role, factor) -> {
            boolean isNet = (role == Role.CHARGE || role == Role.ENERGY) && survey.tally(role).fallsInDischarge > 0;
            // Unless the file itself told the survey what discharges, a net counter was seen to follow the written
            // sign.
            boolean isReversed =
                    isNet && meaning.sign == Interpretation.Sign.REVERSED && survey.positiveDischarges == 0;
            counters.add(new Counter(role, isReversed ? -factor : factor, isNet, notes));
        });
        boolean isOneStep = survey.steps == 1 && survey.alwaysGoesBothWays && !layout.hasBlank(Role.STEP);
        tellsStepsFromCurrent = survey.steps == 1 && !isOneStep;
        Set<Long> found = isOneStep ? Set.of() : survey.turns.cycleStarts();
        numbersCycles = survey.hasWholeCycles && (survey.cycleChanges > 0 || found.isEmpty());
        cycleStarts = numbersCycles ? Set.of() : found;
        if (layout.has(Role.CYCLE) && !numbersCycles) {
            notes.add("the cycle number in " + layout.heading(Role.CYCLE)
                    + " is blank, not whole or never changes, so cycles are told from the current");
        }
        if (layout.has(Role.STEP) && layout.hasBlank(Role.STEP)) {
            notes.add("the step number in " + layout.heading(Role.STEP)
                    + " is blank, so steps are told from the current");
        }
    }

    void add(Entry entry) {
        Entry before = Objects.requireNonNullElse(lastEntry, entry);
        int said = Survey.saidDirection(before, entry);
        double currentA = switch (meaning.sign) {
            case AS_WRITTEN -> entry.currentA;
            case REVERSED -> 0 - entry.currentA;
            case FROM_MODE -> (said != 0 ? said : direction) * Math.abs(entry.currentA) + 0.0;
        };
        double timeS = (entry.timeS - zeroS) * meaning.timeFactor;
        double voltageV = entry.voltageV * meaning.voltageFactor;
        Point previous = last != null
                ? last
                : new Point(
                        timeS, voltageV, currentA, Double.NaN, Totals.ZERO, numbersCycles ? (int) entry.cycle : 1, 1);
        int way = Math.abs(currentA) > Survey.REST_SHARE * survey.largestA() ? (int) Math.signum(currentA) : 0;
        direction = way != 0 ? way : direction;
        int cycle = cycle(entry, before, previous);
        boolean startsStep = entry.startsStep
                || cycle != previous.cycle()
                || (tellsStepsFromCurrent && last != null && way != stepDirection);
        stepDirection = way;
        Point point = new Point(
                timeS,
                voltageV,
                currentA,
                entry.temperatureC,
                totals(entry, previous, timeS, voltageV, currentA),
                cycle,
                previous.step() + (startsStep ? 1 : 0));
        lastEntry = entry;
        last = point;
        sink.accept(point);
    }

    private int cycle(Entry entry, Entry before, Point previous) {
        if (!numbersCycles) {
            return previous.cycle() + (cycleStarts.contains(entry.index) ? 1 : 0);
        }
        if (entry.cycle < before.cycle) {
            cycleOffset = previous.cycle() + 1 - (int) entry.cycle;
            notes.count("the cycle number starts again, and is counted on", entry.line);
        }
        return (int) entry.cycle + cycleOffset;
    }

    private Totals totals(Entry entry, Point previous, double timeS, double voltageV, double currentA) {
        double hours = (timeS - previous.timeS()) / 3600;
        double inAh = (charging(previous.currentA()) + charging(currentA)) / 2 * hours;
        double outAh = (charging(-previous.currentA()) + charging(-currentA)) / 2 * hours;
        double meanV = Math.abs(entry.startsStep ? voltageV : (previous.voltageV() + voltageV) / 2);
        integratedInAh += inAh;
        integratedOutAh += outAh;
        if (entry.startsStep && entry.stepTimeS >= 0) {
            // The step's own time tells when the current changed, which the trapezoid can only guess.
            double sinceH = Math.min(hours, entry.stepTimeS * meaning.timeFactor / 3600);
            inAh = charging(previous.currentA()) * (hours - sinceH) + charging(currentA) * sinceH;
            outAh = charging(-previous.currentA()) * (hours - sinceH) + charging(-currentA) * sinceH;
        }
        double expectedAh = entry.startsStep ? currentA * hours : inAh - outAh;
        double[] counted = new double[4];
        boolean countsEnergy = false;
        for (Counter counter : counters) {
            double moved = counter.advance(entry, counter.isCharge() ? expectedAh : expectedAh * meanV, direction);
            counted[(counter.isCharge() ? 0 : 2) + (moved < 0 ? 1 : 0)] += Math.abs(moved);
            countsEnergy |= !counter.isCharge();
        }
        inAh = counters.isEmpty() ? inAh : counted[0];
        outAh = counters.isEmpty() ? outAh : counted[1];
        Totals totals = previous.totals();
        return new Totals(
                totals.chargeAh() + inAh,
                totals.dischargeAh() + outAh,
                totals.chargeWh() + (countsEnergy ? counted[2] : inAh * meanV),
                totals.dischargeWh() + (countsEnergy ? counted[3] : outAh * meanV));
    }

    /** A positive current, or else zero. Exact, and quicker than {@link Math#max}. */
    private static double charging(double currentA) {
        return (currentA + Math.abs(currentA)) / 2;
    }

    void finish() {
        Totals totals = Objects.requireNonNull(last).totals();
        double offAh = Math.max(
                Math.abs(totals.chargeAh() - integratedInAh), Math.abs(totals.dischargeAh() - integratedOutAh));
        if (offAh > DISAGREEMENT * Math.max(totals.chargeAh(), totals.dischargeAh())) {
            notes.add(String.format(
                    Locale.ROOT,
                    "the counters give %.4g Ah in and %.4g Ah out, but integrating the logged current gives %.4g and %.4g, as when rows are sparse or missing, or the current is rounded; the counters are used",
                    totals.chargeAh(),
                    totals.dischargeAh(),
                    integratedInAh,
                    integratedOutAh));
        }
        if (counters.stream().anyMatch(counter -> counter.isCharge() && counter.resetsAtSteps > 0)) {
            notes.add("the charge counter starts again at "
                    + (counters.stream().anyMatch(counter -> counter.carriesOverSteps > 0)
                            ? "some steps and not at others"
                            : "each step")
                    + "; its rises are added up");
        }
    }
}
