package cellfarm.analysis.cycler;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Makes time rise: drops rows that jump out of it, and carries on where the clock starts again. */
final class Timeline {
    private static final int LOOK_AHEAD = 6;

    long strays;
    long restarts;
    private final boolean restartsEachStep;
    private final Notes notes;
    private final Consumer<Entry> sink;
    private final Deque<Entry> ahead = new ArrayDeque<>();
    private double lastS = Double.NaN;
    private double offsetS;
    private boolean owesStep;

    /** With {@code restartsEachStep}, every fall is a new start. */
    Timeline(boolean restartsEachStep, Notes notes, Consumer<Entry> sink) {
        this.restartsEachStep = restartsEachStep;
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
        if (!restartsEachStep && isStray(timeS)) {
            strays++;
            owesStep |= entry.startsStep;
            notes.count("a row whose time jumps away from its neighbours' is left out", entry.line);
            return;
        }
        if (timeS < lastS || (restartsEachStep && entry.startsStep && lastS == 0)) {
            restarts++;
            offsetS += lastS - (restartsEachStep || timeS < lastS / 100 ? 0 : timeS);
            entry.startsStep = true;
            notes.count(
                    restartsEachStep
                            ? "the time starts again with each step, and is added up"
                            : "the time starts again, as when one file holds two tests; the durations are added",
                    entry.line);
        } else if (timeS == lastS) {
            notes.count("a time is repeated; both rows are kept", entry.line);
        }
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
