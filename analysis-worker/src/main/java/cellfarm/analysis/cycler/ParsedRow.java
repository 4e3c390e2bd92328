package cellfarm.analysis.cycler;

import cellfarm.analysis.table.Column;
import cellfarm.analysis.table.Row;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A row, and what can be told of it without the rows around it, and so on any thread. */
final class ParsedRow {
    /** Unlike a spreadsheet's #DIV/0! or ####. */
    private static final Pattern COMMENT = Pattern.compile("#(?![A-Z#/]{2}).*");

    final Row row;

    /** How far through the file it is. */
    final double share;

    final Entry entry = new Entry();
    int cells;
    boolean isComment;
    boolean isTotal;
    boolean hasFrequency;
    String mode = "";
    String step = "";
    String cycle = "";

    ParsedRow(Row row, double share) {
        this.row = row;
        this.share = share;
    }

    /** Fills rows in, for one thread. */
    static final class Parser implements Consumer<ParsedRow> {
        private final Layout layout;
        private final Column.Numbers voltagesV;
        private final Column.Numbers currentsA;
        private final Column.Numbers temperaturesC;
        private final Column.Numbers cycleNumbers;
        private final Column.Numbers frequenciesHz;
        private final Column.Numbers[] counters;
        private final Column.Texts modes;
        private final Column.Texts steps;
        private final Column.Texts cycles;

        Parser(Layout layout) {
            this.layout = layout;
            voltagesV = layout.numbers(Role.VOLTAGE);
            currentsA = layout.numbers(Role.CURRENT);
            temperaturesC = layout.numbers(Role.TEMPERATURE);
            cycleNumbers = layout.numbers(Role.CYCLE);
            frequenciesHz = layout.numbers(Role.FREQUENCY);
            counters = Entry.COUNTERS.stream().map(layout::numbers).toArray(Column.Numbers[]::new);
            modes = layout.texts(Role.MODE);
            steps = layout.texts(Role.STEP);
            cycles = layout.texts(Role.CYCLE);
        }

        @Override
        public void accept(ParsedRow parsed) {
            Row row = parsed.row;
            readNumbers(row, parsed.entry);
            parsed.cells = row.cells().size();
            parsed.isComment =
                    row.initial(0) == '#' && COMMENT.matcher(row.cell(0)).matches();
            parsed.isTotal = row.isTotal();
            parsed.hasFrequency = frequenciesHz.in(row) > 0;
            parsed.mode = modes.in(row);
            parsed.step = steps.in(row);
            parsed.cycle = cycles.in(row);
        }

        private void readNumbers(Row row, Entry entry) {
            entry.line = row.line();
            entry.timeS = layout.isDated() ? Double.NaN : layout.lengthS(row, Role.TIME);
            entry.stepTimeS = layout.lengthS(row, Role.STEP_TIME);
            entry.voltageV = voltagesV.in(row);
            entry.currentA = currentsA.in(row);
            double temperatureC = temperaturesC.in(row);
            entry.temperatureC = Point.isTemperature(temperatureC) ? temperatureC : Double.NaN;
            entry.cycle = cycleNumbers.in(row);
            for (int at = 0; at < counters.length; at++) {
                entry.counters[at] = counters[at].in(row);
            }
        }
    }
}
