package cellfarm.analysis.cycler;

import cellfarm.analysis.table.Row;
import cellfarm.core.message.Json;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows, which gives the data rows and notes the others. */
final class Entries {
    private static final Pattern DISCHARGES = Pattern.compile("(?i)d(_.*)?|.*(dchg|dis.?ch|dch|entlad|décharg|放电).*");
    private static final Pattern CHARGES = Pattern.compile("(?i)c(_.*)?|.*(chg|chrg|charg|cha$|laden|充电).*");
    private static final Pattern GOES_BOTH_WAYS = Pattern.compile("(?i)rest|ocv|pause|eis|impedance|profile");
    /** Nothing real is larger, and products of larger values could overflow. */
    private static final double LARGEST = 1e13;

    private static final int FEW_BAD_ROWS = 5;
    private final Layout layout;
    private final Dates dates;
    private final int widestRow;
    private final boolean countsBothWays;
    private final Notes notes;
    private final Consumer<Entry> sink;
    private @Nullable ParsedRow held;
    private int lastCells;
    private long count;
    private long badRows;
    private String firstBad = "";
    private int firstBadLine;
    private String step = "";
    private String cycle = "";
    private String mode = "";
    private int direction;
    private boolean goesBothWays;
    private double stepTimeS;
    private double nestedCycle = Double.NaN;
    private boolean startsNestedStep;
    private boolean isPastHeader;

    Entries(Layout layout, Dates dates, Notes notes, Consumer<Entry> sink) {
        this.layout = layout;
        this.dates = dates;
        this.widestRow = layout.header.width() + (layout.header.cells().size() < 8 ? 0 : 1);
        this.countsBothWays = layout.has(Role.CHARGE_IN) && layout.has(Role.CHARGE_OUT);
        this.notes = notes;
        this.sink = sink;
    }

    void read(DoubleConsumer progress) {
        dates.rewind();
        ReadAhead.<ParsedRow>forEach(
                ahead -> layout.grid.forEachRow((row, share) -> ahead.accept(new ParsedRow(row, share))),
                parsed -> parsed.row.bytes(),
                () -> new ParsedRow.Parser(layout),
                parsed -> {
                    hold(parsed);
                    progress.accept(parsed.share);
                });
        if (held != null
                && held.cells < lastCells
                && Layout.indent(held.row) >= layout.depth
                && !Double.isNaN(timeS(held.row, held.entry))) {
            notes.count("the last row is cut off, and is left out", held.row.line());
        } else if (held != null) {
            take(held);
        }
        if (badRows > 0 && (count == 0 || (badRows > FEW_BAD_ROWS && 20 * badRows > count))) {
            throw layout.problem(
                    firstBadLine,
                    firstBad + ", and " + (badRows - 1)
                            + " more rows are as bad; check the columns and the decimal mark");
        }
        if (count == 0) {
            throw layout.problem(
                    layout.header.line(), "no row under the headings holds a time, a voltage and a current");
        }
    }

    /** A row waits for the next, since the last may be cut off. */
    private void hold(ParsedRow parsed) {
        isPastHeader |= parsed.entry.line > layout.header.line();
        if (isPastHeader && !parsed.isComment) {
            if (held != null) {
                take(held);
            }
            held = parsed;
        }
    }

    private void take(ParsedRow parsed) {
        Row row = parsed.row;
        Entry entry = parsed.entry;
        if (layout.depth > 0 && Layout.indent(row) < layout.depth) {
            nestedCycle = Layout.indent(row) == 0 && layout.depth > 1 ? layout.mark.parse(row.cell(0)) : nestedCycle;
            startsNestedStep = true;
            return;
        }
        entry.timeS = timeS(row, entry);
        if (parsed.isTotal
                || (Double.isNaN(entry.voltageV) && Double.isNaN(entry.currentA) && Double.isNaN(entry.timeS))) {
            notes.count(
                    "text between the data, such as a repeated preamble, a header or a total, is skipped", row.line());
        } else if (!(Math.abs(entry.timeS) + Math.abs(entry.voltageV) + Math.abs(entry.currentA) < LARGEST)) {
            skipBad(
                    row,
                    !(Math.abs(entry.timeS) < LARGEST)
                            ? Role.TIME
                            : !(Math.abs(entry.voltageV) < LARGEST) ? Role.VOLTAGE : Role.CURRENT);
        } else if (parsed.cells > widestRow && row.width() > widestRow) {
            throw layout.problem(
                    row.line(),
                    row.width() + " values under " + layout.header.width()
                            + " headings; give every column a heading, and put a number with a comma in quotes");
        } else {
            complete(parsed);
            sink.accept(entry);
        }
    }

    private void skipBad(Row row, Role role) {
        if (badRows++ == 0) {
            firstBadLine = row.line();
            firstBad = "the " + Json.nameOf(role) + " " + new Row(0, List.of(layout.cell(row, role))).quote(0)
                    + (role == Role.TIME
                            ? " is no number, h:mm:ss or date"
                            : " is not a number like " + layout.mark.example());
        }
        notes.count("a row whose " + Json.nameOf(role) + " is missing or no number is left out", row.line());
    }

    private double timeS(Row row, Entry entry) {
        return layout.isDated() ? dates.epochS(layout.cell(row, Role.TIME), layout.mark) : entry.timeS;
    }

    private void complete(ParsedRow parsed) {
        Row row = parsed.row;
        Entry entry = parsed.entry;
        entry.index = count++;
        entry.date = Survey.looksAtDate(entry.index) ? layout.cell(row, layout.isDated() ? Role.TIME : Role.DATE) : "";
        entry.cycle = layout.depth > 0 ? nestedCycle : entry.cycle;
        int directionBefore = direction;
        if (!parsed.mode.equals(mode)) {
            mode = parsed.mode;
            goesBothWays = GOES_BOTH_WAYS.matcher(mode).matches();
            direction = DISCHARGES.matcher(mode).matches()
                    ? -1
                    : CHARGES.matcher(mode).matches() ? 1 : 0;
        }
        entry.direction = direction;
        entry.goesBothWays = goesBothWays;
        entry.countsBothWays = countsBothWays;
        boolean saysSame = direction == directionBefore && parsed.step.equals(step) && parsed.cycle.equals(cycle);
        step = parsed.step;
        cycle = parsed.cycle;
        entry.startsStep = entry.index > 0 && (startsNestedStep || !saysSame || entry.stepTimeS < stepTimeS / 2);
        stepTimeS = entry.stepTimeS;
        startsNestedStep = false;
        lastCells = parsed.cells;
        if (parsed.hasFrequency) {
            notes.count(
                    "impedance rows are mixed in, and only their mean voltage and current are read; 'analyze spectrum' reads the rest",
                    row.line());
        }
        if (lastCells > layout.header.cells().size()) {
            notes.count("a row has one more field than the header, which is ignored", row.line());
        }
    }
}
