package cellfarm.analysis.cycler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a first pass over a file finds, from which its units, signs and counters are settled. */
final class Survey {
    /** A current below this share of the largest is a rest. */
    static final double REST_SHARE = 0.002;

    private static final int DATED_ROWS = 500;

    /** What a counter did while it was not being reset. */
    static final class Tally {
        double moved;
        /** The part of that which came between rows under load. Resets and gaps in the log are not in it. */
        double movedUnderLoad;
        /** Positive when it rises under positive current, as written. */
        double followsCurrent;

        /** Positive when it follows the sign of a discharge, as a net counter does. */
        double fallsInDischarge;
    }

    final Turns turns = new Turns();
    final DoubleSummaryStatistics voltagesV = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics currentsA = new DoubleSummaryStatistics();
    long steps = 1;
    long cycleChanges;
    boolean hasWholeCycles = true;
    /** Then a turn of the current begins no step or cycle, as in the export of one rest or one sine. */
    boolean alwaysGoesBothWays = true;

    double passedAs;
    double passedWs;
    double passedUnderLoadAs;
    long zeroCurrents;
    double lastTimeS;
    /** Rows with current that the file calls a discharge, by the sign of that current. */
    long positiveDischarges;

    long negativeDischarges;
    long voltageFollows;
    long voltageOpposes;
    private final Dates dates;
    private final List<Entry> dated = new ArrayList<>();
    private @Nullable Entry last;
    private double stretchStartV;
    private double largestA;
    private final Tally[] talliesByPlace = new Tally[Entry.COUNTERS.size()];

    Survey(Dates dates) {
        this.dates = dates;
        Arrays.setAll(talliesByPlace, place -> new Tally());
    }

    Tally tally(Role role) {
        return talliesByPlace[Entry.COUNTERS.indexOf(role)];
    }

    /** The first rows, as far as their time rises without a restart. */
    List<Entry> firstEntries() {
        return dated;
    }

    double largestA() {
        return largestA;
    }

    /** 1 or -1 where the mode, or else the counter that moves, tells a charge from a discharge. */
    static int saidDirection(Entry before, Entry entry) {
        if (entry.direction != 0 || !entry.countsBothWays) {
            return entry.direction;
        }
        boolean in = Math.abs(entry.counters[Entry.CHARGE_IN]) > Math.abs(before.counters[Entry.CHARGE_IN]);
        boolean out = Math.abs(entry.counters[Entry.CHARGE_OUT]) > Math.abs(before.counters[Entry.CHARGE_OUT]);
        return in == out ? 0 : in ? 1 : -1;
    }

    static boolean looksAtDate(long index) {
        return index < DATED_ROWS || index % 50 == 0;
    }

    void add(Entry entry) {
        Entry before = Objects.requireNonNullElse(last, entry);
        if (entry.index < DATED_ROWS) {
            dated.add(entry);
        }
        if (looksAtDate(entry.index)) {
            dates.learnFrom(entry.date);
        }
        voltagesV.accept(entry.voltageV);
        currentsA.accept(entry.currentA);
        largestA = Math.max(largestA, Math.abs(entry.currentA));
        steps += entry.startsStep ? 1 : 0;
        alwaysGoesBothWays &= entry.goesBothWays;
        zeroCurrents += entry.currentA == 0 ? 1 : 0;
        hasWholeCycles &= entry.cycle >= 0 && entry.cycle < 1e9 && entry.cycle == Math.rint(entry.cycle);
        cycleChanges += entry.cycle != before.cycle ? 1 : 0;
        int said = entry.currentA == 0 ? 0 : saidDirection(before, entry);
        positiveDischarges += said < 0 && entry.currentA > 0 ? 1 : 0;
        negativeDischarges += said < 0 && entry.currentA < 0 ? 1 : 0;
        double currentA = said == 0 ? entry.currentA : said * Math.abs(entry.currentA);
        double intervalS = entry.timeS - before.timeS;
        turns.add(entry.index, Math.abs(currentA) > REST_SHARE * largestA() ? currentA : 0, intervalS);
        if (!entry.startsStep) {
            passedAs += Math.abs(entry.currentA + before.currentA) / 2 * intervalS;
            passedWs += Math.abs(entry.currentA * entry.voltageV) * intervalS;
            passedUnderLoadAs +=
                    isLoaded(before, entry) ? Math.abs(entry.currentA + before.currentA) / 2 * intervalS : 0;
            tallyCounters(before, entry, currentA);
        }
        vote(before, entry);
        lastTimeS = entry.timeS;
        last = entry;
    }

    private boolean isLoaded(Entry before, Entry entry) {
        return before.currentA * entry.currentA > Math.pow(REST_SHARE * largestA(), 2);
    }

    private void tallyCounters(Entry before, Entry entry, double currentA) {
        boolean isLoaded = isLoaded(before, entry);
        for (int at = 0; at < entry.counters.length; at++) {
            double change = entry.counters[at] - before.counters[at];
            if (change != 0 && Math.abs(entry.counters[at]) >= Math.abs(before.counters[at]) / 2) {
                Tally tally = talliesByPlace[at];
                tally.moved += Math.abs(change);
                tally.movedUnderLoad += isLoaded ? Math.abs(change) : 0;
                tally.followsCurrent += change * Math.signum(entry.currentA);
                tally.fallsInDischarge -= currentA < 0 ? change : 0;
            }
        }
    }

    /** A cell's voltage steps with its current, and over a long load drifts with it. */
    private void vote(Entry before, Entry entry) {
        double jumpA = entry.currentA - before.currentA;
        boolean jumps = Math.abs(jumpA) > 0.3 * largestA();
        double evidence = jumps ? jumpA * (entry.voltageV - before.voltageV) : 0;
        if (jumps || entry.index == 0 || Math.abs(entry.currentA) < 0.1 * largestA()) {
            stretchStartV = entry.voltageV;
        } else if (Math.abs(entry.voltageV - stretchStartV) > Math.max(0.05, 0.03 * Math.abs(stretchStartV))) {
            evidence = entry.currentA * (entry.voltageV - stretchStartV);
            stretchStartV = entry.voltageV;
        }
        voltageFollows += evidence > 0 ? 1 : 0;
        voltageOpposes += evidence < 0 ? 1 : 0;
    }
}
