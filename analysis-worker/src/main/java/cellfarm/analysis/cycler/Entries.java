package cellfarm.analysis.cycler;

import cellfarm.analysis.table.Row;
import cellfarm.core.message.Json;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows, which gives the data rows and notes the others. */
final class Entries {
    private static final Pattern DISCHARGES = Pattern.compile("(?i)d(_.*)?|.*(dchg|dis.?ch|dch|entlad|décharg|放电).*");
    private static final Pattern CHARGES = Pattern.compile("(?i)c(_.*)?|.*(chg|chrg|charg|cha$|laden|充电).*");
    /** Nothing real is larger, and products of larger values could overflow. */
    private static final double LARGEST = 1e13;

    private static final int FEW_BAD_ROWS = 5;
    /** Unlike a spreadsheet's #DIV/0! or ####. */
    private static final Pattern COMMENT = Pattern.compile("#(?![A-Z#/]{2}).*");

    private final Layout layout;
    private final Dates dates;
    private final boolean isDated;
    private final Notes notes;
    private final Consumer<Entry> sink;
    private @Nullable Row held;
    private int lastCells;
    private long count;
    private long badRows;
    private String firstBad = "";
    private int firstBadLine;
    private String stepKey = "";
    private String mode = "";
    private int direction;
    private double stepTimeS;
    private double nestedCycle = Double.NaN;
    private boolean startsNestedStep;
    private boolean isPastHeader;

    Entries(Layout layout, Dates dates, Notes notes, Consumer<Entry> sink) {
        this.layout = layout;
        this.dates = dates;
        this.isDated = layout.isDated();
        this.notes = notes;
        this.sink = sink;
    }

    void read(DoubleConsumer progress) {
        dates.rewind();
        layout.grid.forEachRow((row, share) -> {
            isPastHeader |= row.line() > layout.header.line();
            if (isPastHeader
                    && !(row.cell(0).startsWith("#")
                            && COMMENT.matcher(row.cell(0)).matches())) {
                if (held != null) {
                    take(held);
                }
                held = row;
                progress.accept(share);
            }
        });
        if (held != null
                && held.cells().size() < lastCells
                && Layout.indent(held) >= layout.depth
                && !Double.isNaN(timeS(held))) {
            notes.count("the last row is cut off, and is left out", held.line());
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

    private void take(Row row) {
        if (Layout.indent(row) < layout.depth) {
            nestedCycle = Layout.indent(row) == 0 && layout.depth > 1 ? layout.mark.parse(row.cell(0)) : nestedCycle;
            startsNestedStep = true;
            return;
        }
        Entry entry = new Entry();
        entry.timeS = timeS(row);
        entry.voltageV = layout.number(row, Role.VOLTAGE);
        entry.currentA = layout.number(row, Role.CURRENT);
        if (row.isTotal()
                || (Double.isNaN(entry.voltageV) && Double.isNaN(entry.currentA) && Double.isNaN(entry.timeS))) {
            notes.count(
                    "text between the data, such as a repeated preamble, a header or a total, is skipped", row.line());
        } else if (!(Math.abs(entry.timeS) + Math.abs(entry.voltageV) + Math.abs(entry.currentA) < LARGEST)) {
            skipBad(
                    row,
                    !(Math.abs(entry.timeS) < LARGEST)
                            ? Role.TIME
                            : !(Math.abs(entry.voltageV) < LARGEST) ? Role.VOLTAGE : Role.CURRENT);
        } else if (row.width() > layout.header.width() + 1
                || (row.width() > layout.header.width() && layout.header.cells().size() < 8)) {
            throw layout.problem(
                    row.line(),
                    row.width() + " values under " + layout.header.width()
                            + " headings; give every column a heading, and put a number with a comma in quotes");
        } else {
            complete(entry, row);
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

    private double timeS(Row row) {
        String cell = layout.cell(row, Role.TIME);
        return isDated
                ? dates.epochS(cell, layout.mark)
                : cell.indexOf(':') > 0 ? Dates.lengthS(cell) : layout.number(row, Role.TIME);
    }

    private void complete(Entry entry, Row row) {
        entry.index = count++;
        entry.line = row.line();
        entry.date = layout.cell(row, isDated ? Role.TIME : Role.DATE);
        double temperatureC = layout.number(row, Role.TEMPERATURE);
        entry.temperatureC = Point.isTemperature(temperatureC) ? temperatureC : Double.NaN;
        entry.cycle = layout.depth > 0 ? nestedCycle : layout.number(row, Role.CYCLE);
        Arrays.setAll(entry.counters, at -> layout.number(row, Entry.COUNTERS.get(at)));
        String saidMode = layout.cell(row, Role.MODE);
        if (!saidMode.equals(mode)) {
            mode = saidMode;
            direction = DISCHARGES.matcher(mode).matches()
                    ? -1
                    : CHARGES.matcher(mode).matches() ? 1 : 0;
        }
        entry.direction = direction;
        entry.countsBothWays = layout.has(Role.CHARGE_IN) && layout.has(Role.CHARGE_OUT);
        String key = layout.cell(row, Role.STEP) + "/" + layout.cell(row, Role.CYCLE) + "/" + direction;
        String stepTime = layout.cell(row, Role.STEP_TIME);
        double inStepS = stepTime.indexOf(':') > 0 ? Dates.lengthS(stepTime) : layout.number(row, Role.STEP_TIME);
        entry.startsStep = entry.index > 0 && (startsNestedStep || !key.equals(stepKey) || inStepS < stepTimeS / 2);
        entry.stepTimeS = inStepS;
        stepKey = key;
        stepTimeS = inStepS;
        startsNestedStep = false;
        lastCells = row.cells().size();
        if (layout.number(row, Role.FREQUENCY) > 0) {
            notes.count(
                    "impedance rows are mixed in, and only their mean voltage and current are read; 'analyze spectrum' reads the rest",
                    row.line());
        }
        if (lastCells > layout.header.cells().size()) {
            notes.count("a row has one more field than the header, which is ignored", row.line());
        }
    }
}
