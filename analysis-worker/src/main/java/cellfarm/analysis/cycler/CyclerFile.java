package cellfarm.analysis.cycler;

import java.util.function.Consumer;
import java.util.List;
import java.nio.file.Path;
import cellfarm.analysis.record.RecordFile;
import cellfarm.core.sample.Totals;
/** A table with time, voltage and current. It is streamed anew on each reading, in constant memory. */
public final class CyclerFile {
    private final RecordFile file;

    private CyclerFile(RecordFile file) {
        this.file = file;
    }

    /** Throws {@link BadInputException}, as does reading. */
    public static CyclerFile open(Path file, ReadOptions options) {
        return new CyclerFile(RecordFile.open(file));
    }

    /** Gives each point in order, and returns the warnings. */
    public List<String> read(Consumer<Point> sink) {
        Point[] last = new Point[1];
        file.forEach((timeS, voltageV, currentA) -> {
            Point before = last[0];
            Totals totals = before == null
                    ? Totals.ZERO
                    : before.totals().after((before.currentA() + currentA) / 2, voltageV, timeS - before.timeS());
            last[0] = new Point(timeS, voltageV, currentA, Double.NaN, totals, 1, 1);
            sink.accept(last[0]);
        });
        return file.warnings();
    }
}
