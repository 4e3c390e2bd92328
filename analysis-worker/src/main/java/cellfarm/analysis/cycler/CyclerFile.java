package cellfarm.analysis.cycler;

import cellfarm.core.message.Json;
import cellfarm.schema.ingest.ArrivingFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A table with time, voltage and current, from any cycler. It is streamed in constant memory: once to learn its units,
 * signs and counters, and again for each reading. The first reading takes its numbers from a temporary file, which that
 * reading or {@link #close} removes.
 */
public final class CyclerFile implements AutoCloseable {
    private static final double LOGGER_REST_SHARE = 0.015;

    private final Layout layout;
    private final ReadOptions options;
    private final Dates dates;
    private DoubleConsumer progress = share -> {};
    private @Nullable Survey survey;
    private @Nullable EntrySpool spool;
    private boolean restartsEachStep;

    private CyclerFile(Layout layout, ReadOptions options) {
        this.layout = layout;
        this.options = options;
        dates = new Dates(options);
        restartsEachStep = layout.hasOnlyStepTime();
    }

    /** Throws {@link BadInputException}, as does all else. */
    public static CyclerFile open(Path file, ReadOptions options) {
        return open(ArrivingFile.whole(file), options);
    }

    /** For one reading only, unless the file is whole. */
    public static CyclerFile open(ArrivingFile file, ReadOptions options) {
        Layout layout = new Layout(file, options);
        if (layout.isDated()) {
            // Its dates take a pass of their own.
            file.keepWhole();
        }
        return new CyclerFile(layout, options);
    }

    /** The listener is told often how far the first reading is, from 0 to 1. */
    public CyclerFile reportingTo(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /** The cycler's make, bdf or table. */
    public String format() {
        return Json.nameOf(Make.of(layout));
    }

    /** Empty when the file has no dates. */
    public Optional<Instant> startedAt() {
        return interpret(new Notes()).startedAt;
    }

    public double durationS() {
        return (survey().lastTimeS - survey().firstEntries().get(0).timeS) * interpret(new Notes()).timeFactor;
    }

    public double largestVoltageV() {
        return Math.max(survey().voltagesV.getMax(), -survey().voltagesV.getMin())
                * interpret(new Notes()).voltageFactor;
    }

    public double largestCurrentA() {
        return survey().largestA();
    }

    /** Below this magnitude, a current is a rest. */
    public double restingA() {
        return Survey.REST_SHARE * largestCurrentA();
    }

    /** The same for a pulse's start. A cycler rests at exactly zero, but a logger's sensor has offset and noise. */
    public double quietA() {
        return 50 * survey().zeroCurrents > survey().currentsA.getCount()
                ? restingA()
                : LOGGER_REST_SHARE * largestCurrentA();
    }

    /** Gives each point in order, and returns the warnings. */
    public List<String> read(Consumer<Point> sink) {
        Notes notes = new Notes();
        Points points = new Points(layout, survey(), interpret(notes), notes, sink);
        laterPass(notes, points::add, share -> progress.accept(0.5 + share / 2));
        close();
        points.finish();
        return notes.all();
    }

    @Override
    public void close() {
        if (spool != null) {
            spool.close();
            spool = null;
        }
    }

    private Interpretation interpret(Notes notes) {
        return new Interpretation(layout, survey(), dates, options, notes);
    }

    private Survey survey() {
        if (survey != null) {
            return survey;
        }
        if (layout.isDated()) {
            // Dates that are the time must be understood before the first is used.
            layout.grid.forEachRow((row, share) -> dates.learnFrom(layout.cell(row, Role.TIME)));
        }
        Survey found = new Survey(dates);
        Timeline timeline = firstPass(found);
        long falls = timeline.restarts + timeline.strays;
        if (!restartsEachStep && falls > 3 && 2 * falls > found.voltagesV.getCount()) {
            throw layout.problem(
                    layout.header.line() + 1,
                    "the time falls from row to row; sort the rows by time, or name another column with --time-column");
        }
        if (!restartsEachStep
                && timeline.restarts > 1
                && 2 * timeline.restarts >= timeline.strays
                && 2 * falls >= found.steps - 1
                && !layout.isDated()) {
            restartsEachStep = true;
            found = new Survey(dates);
            laterPass(new Notes(), found::add, share -> {});
        }
        if (found.voltagesV.getCount() > 2
                && found.lastTimeS == found.firstEntries().get(0).timeS) {
            throw layout.problem(
                    layout.header.line(),
                    "the time in " + layout.heading(Role.TIME)
                            + " never advances; name another column with --time-column");
        }
        survey = found;
        return found;
    }

    private Timeline firstPass(Survey found) {
        close();
        EntrySpool kept = new EntrySpool();
        spool = kept;
        Timeline timeline = new Timeline(restartsEachStep, layout.isClock(), new Notes(), found::add);
        new Entries(layout, dates, kept.notes, entry -> {
                    kept.add(entry);
                    timeline.add(entry);
                })
                .read(share -> progress.accept(share / 2));
        timeline.finish();
        return timeline;
    }

    private void laterPass(Notes notes, Consumer<Entry> sink, DoubleConsumer listener) {
        Timeline timeline = new Timeline(restartsEachStep, layout.isClock(), notes, sink);
        if (spool != null && spool.isWhole()) {
            spool.replay(notes, timeline::add, listener);
        } else {
            new Entries(layout, dates, notes, timeline::add).read(listener);
        }
        timeline.finish();
    }
}
