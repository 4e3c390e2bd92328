package cellfarm.analysis.record;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.analysis.table.Row;
import cellfarm.analysis.table.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A file of samples. It is read anew on each pass, and a bad row ends the pass with a {@link BadInputException}. */
public final class RecordFile implements SampleSource {
    /** Nothing real is larger, and the squares of larger values could overflow. */
    private static final double LARGEST = 1e15;

    private final TextTable table;
    private final List<String> warnings = new ArrayList<>();
    private final Column time;
    private final Column voltage;
    private final Column current;
    private final DecimalMark mark;
    private int lastHeaderLine;

    private RecordFile(TextTable table) {
        this.table = table;
        lastHeaderLine = table.header().line();
        time = find(Signal.TIME);
        voltage = find(Signal.VOLTAGE);
        current = find(Signal.CURRENT);
        mark = table.decimalMark(List.of(time.index(), voltage.index(), current.index()));
    }

    public static RecordFile open(Path file) {
        return new RecordFile(TextTable.open(file, RecordFile::signalsNamed));
    }

    /** Whether a file has a record's three columns and none of frequency, which an analyser's export has as well. */
    public static boolean isRecord(Path file) {
        Row header = TextTable.open(file, RecordFile::signalsNamed).header();
        return signalsNamed(header) == Signal.values().length
                && header.cells().stream()
                        .noneMatch(cell -> cell.toLowerCase(Locale.ROOT).contains("freq"));
    }

    private static int signalsNamed(Row row) {
        return (int) Stream.of(Signal.values())
                .filter(signal -> !signal.candidatesIn(row).isEmpty())
                .count();
    }

    /** What had to be assumed. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private Column find(Signal signal) {
        Row header = table.header();
        List<Signal.Candidate> candidates = signal.candidatesIn(header);
        if (candidates.isEmpty()) {
            throw table.problem(
                    header.line(), "no " + signal.noun() + " column; head one like '" + signal.exampleHeading + "'");
        }
        Signal.Candidate best = candidates.get(0);
        if (candidates.size() > 1 && candidates.get(1).rank() == best.rank()) {
            throw table.problem(
                    header.line(),
                    "both " + header.quote(best.column()) + " and "
                            + header.quote(candidates.get(1).column()) + " may be the " + signal.noun()
                            + "; rename or remove one");
        }
        Row unitRow = header;
        String unit = best.unit();
        Optional<Row> below = table.rowUnderHeader()
                .filter(row -> row.cell(best.column()).matches("[(\\[]?\\p{L}+[)\\]]?")
                        && !row.cell(0).matches(".*\\d.*"));
        if (below.isPresent()) {
            String unitBelow = below.get().cell(best.column()).replaceAll("\\P{L}", "");
            if (unit.isEmpty() || signal.factor(unit).equals(signal.factor(unitBelow))) {
                unitRow = below.get();
                unit = unitBelow;
                lastHeaderLine = unitRow.line();
            }
        }
        if (unit.isEmpty()) {
            warnings.add(
                    header.quote(best.column()) + " names no unit, and is read as '" + signal.exampleHeading + "'");
            return new Column(signal, best.column(), 1);
        }
        OptionalDouble factor = signal.factor(unit);
        if (factor.isEmpty()) {
            throw table.problem(
                    unitRow.line(),
                    "unknown unit of " + signal.noun() + " in " + unitRow.quote(best.column()) + "; use "
                            + signal.knownUnits);
        }
        return new Column(signal, best.column(), factor.getAsDouble());
    }

    @Override
    public void forEach(Sink sink) {
        double[] lastS = {Double.NEGATIVE_INFINITY};
        table.forEachRowAfter(lastHeaderLine, row -> {
            if (row.cells().equals(table.header().cells())) {
                return;
            }
            double timeS = read(row, time);
            if (timeS < lastS[0]) {
                throw table.problem(
                        row.line(),
                        "the time falls to " + row.quote(time.index())
                                + "; sort the rows by time, or split the file where the clock restarts");
            }
            lastS[0] = timeS;
            sink.accept(timeS, read(row, voltage), read(row, current));
        });
    }

    private double read(Row row, Column column) {
        String cell = row.cell(column.index());
        double value = mark.parse(cell);
        if (Math.abs(value) < LARGEST) {
            return value * column.factor();
        }
        String cause = cell.isEmpty()
                ? "is missing"
                : row.quote(column.index())
                        + (Double.isNaN(value) ? " is not a number like " + mark.example() : " is too large");
        throw table.problem(row.line(), "the " + column.signal().noun() + " " + cause + "; mend or remove the row");
    }

    private record Column(Signal signal, int index, double factor) {}
}
