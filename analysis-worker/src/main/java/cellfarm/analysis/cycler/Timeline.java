package cellfarm.analysis.cycler;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Makes time rise: drops rows that jump out of it, and carries on where the clock starts again. */
final class Timeline {
    private static final int LOOK_AHEAD = 6;
    private static final double DAY_S = 86_400;

    long strays;
    long restarts;
    private final boolean restartsEachStep;
    private final boolean isClock;
    private final Notes notes;
    private final Consumer<Entry> sink;
    private final Deque<Entry> ahead = new ArrayDeque<>();
    private double lastS = Double.NaN;
    private double offsetS;
    private double intervalS;
    private boolean owesStep;

    /** With {@code restartsEachStep}, every fall is a new start. */
    Timeline(boolean restartsEachStep, boolean isClock, Notes notes, Consumer<Entry> sink) {
        this.restartsEachStep = restartsEachStep;
        this.isClock = isClock;
        this.notes = notes;
        this.sink = sink;
    }

    void add(Entry entry) {
        ahead.add(entry);
        if (ahead.size() > LOOK_AHEAD) {
            pass(ahead.remove());
        }
    }

    void finish() {
        while (!ahead.isEmpty()) {
            pass(ahead.remove());
        }
    }

    private void pass(Entry entry) {
        double timeS = entry.timeS;
        if (isClock
                && !restartsEachStep
                && lastS < DAY_S
                && timeS + DAY_S - lastS <= 3 * intervalS + 1
                && timeS < lastS) {
            offsetS += DAY_S;
            lastS -= DAY_S;
            notes.count("the time is that of the day, and is counted on past midnight", entry.line);
        }
        if (!restartsEachStep && isStray(timeS)) {
            strays++;
            owesStep |= entry.startsStep;
            notes.count("a row whose time jumps away from its neighbours' is left out", entry.line);
            return;
        }
        if (timeS < lastS || (restartsEachStep && entry.startsStep && lastS == 0)) {
            restarts++;
            offsetS += lastS - (restartsEachStep || timeS < lastS / 100 ? Math.min(0, timeS) : timeS);
            entry.startsStep = true;
            notes.count(
                    restartsEachStep
                            ? "the time starts again with each step, and is added up"
                            : "the time starts again, as when one file holds two tests; the durations are added",
                    entry.line);
        } else if (timeS == lastS) {
            notes.count("a time is repeated; both rows are kept", entry.line);
        }
        intervalS = timeS > lastS ? timeS - lastS : intervalS;
        lastS = timeS;
        entry.timeS = timeS + offsetS;
        entry.startsStep |= owesStep;
        owesStep = false;
        sink.accept(entry);
    }

    private boolean isStray(double timeS) {
        if (timeS < lastS) {
            return ahead.isEmpty() || ahead.stream().anyMatch(later -> later.timeS >= lastS);
        }
        return ahead.size() >= 3
                && ahead.getFirst().timeS < timeS
                && ahead.stream().allMatch(later -> later.timeS >= lastS && later.timeS < timeS);
    }
}
