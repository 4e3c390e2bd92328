package cellfarm.analysis.life;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.model.Names;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.analysis.table.Row;
import cellfarm.analysis.table.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table with a row for each cycle or check-up, of one cell or several. */
public final class LifeTable {
    private static final int MOST_ROWS = 2_000_000;
    private static final int MOST_CELLS = 5000;
    private static final double LAST_CYCLE = 1e9;
    private static final Pattern CELL = Pattern.compile("(cell|battery|sample)(id|name|no|number)?|barcode");
    private static final Pattern CYCLE =
            Pattern.compile("(cycle|cyc)s?(index|idx|number|num|nr|no|count|count1|id|group)?|efc");
    private static final Pattern SAMPLED = Pattern.compile("(current|amps|i)(m?a|ampere)?");

    /** The first kind that the table has is taken. The group holds the unit. */
    private static final List<Pattern> CAPACITIES = Stream.of(
                    "(?:discharg(?:e|ing)|dchg|dis)(?:capacity|cap)?|q(?:d|dis|discharge)|capacity(?:discharge|dchg)",
                    "capacity|cap|q")
            .map(name -> Pattern.compile("(?:" + name + ")(m?ah)?"))
            .toList();

    private final Path file;
    private final Columns named;
    private final TextTable table;
    private final int cell;
    private final int cycle;
    private final List<String> warnings = new ArrayList<>();

    /** Headings that the user named; an empty one is looked for. */
    public record Columns(String cell, String cycle, String capacity) {}

    public LifeTable(Path file, Columns named) {
        this.file = file;
        this.named = named;
        table =
                TextTable.open(file, row -> (int)
                        IntStream.of(find(row, named.cell(), CELL), find(row, named.cycle(), CYCLE), capacityIn(row))
                                .filter(column -> column >= 0)
                                .count());
        cell = find(table.header(), named.cell(), CELL);
        cycle = find(table.header(), named.cycle(), CYCLE);
    }

    private static int find(Row row, String named, Pattern usual) {
        return IntStream.range(0, row.cells().size())
                .filter(at -> named.isEmpty()
                        ? usual.matcher(Names.plain(row.cell(at))).matches()
                        : Names.plain(named).equals(Names.plain(row.cell(at))))
                .findFirst()
                .orElse(-1);
    }

    private int capacityIn(Row row) {
        return CAPACITIES.stream()
                .mapToInt(usual -> find(row, named.capacity(), usual))
                .filter(at -> at >= 0)
                .findFirst()
                .orElse(-1);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** By cell, in the order of their first rows. */
    public Map<String, Fade> fades() {
        int capacity = require(
                capacityIn(table.header()),
                "capacity, such as discharge_Ah",
                "--capacity-column" + ". For circuit parameters over life, use 'cellfarm analyze trend'");
        String heading = Names.plain(table.header().cell(capacity));
        String unit = heading.endsWith("ah")
                ? heading
                : table.rowUnderHeader()
                        .map(row -> Names.plain(row.cell(capacity)))
                        .orElse("");
        if (!unit.endsWith("ah")) {
            warnings.add("the column " + table.header().quote(capacity) + " names no unit, and is taken to be in Ah");
        }
        Map<String, Fade> fades = new LinkedHashMap<>();
        read(List.of(capacity)).forEach((name, cycles) -> {
            SortedMap<Double, Double> capacitiesAh = new TreeMap<>();
            cycles.forEach(
                    (at, values) -> capacitiesAh.put(at, Math.abs(values[0]) / (unit.endsWith("mah") ? 1000 : 1)));
            fades.put(name, Fade.of(capacitiesAh));
        });
        if (find(table.header(), "", SAMPLED) >= 0 && fades.values().stream().allMatch(fade -> fade.size() < 2)) {
            throw table.problem(table.header().line(), "it holds samples of one cycle; give a row for each cycle");
        }
        return fades;
    }

    /** By cell, then by cycle: the wanted columns, or else all that start with a number. Blank values are left out. */
    public Map<String, SortedMap<Double, Map<String, Measured>>> parameters(List<String> wanted) {
        Row header = table.header();
        List<Integer> columns = wanted.isEmpty()
                ? numberColumns()
                : wanted.stream()
                        .map(name -> require(find(header, name, CELL), "'" + name + "'", "--parameters"))
                        .toList();
        Map<String, SortedMap<Double, Map<String, Measured>>> cells = new LinkedHashMap<>();
        read(columns)
                .forEach((name, cycles) -> cycles.forEach((at, values) -> {
                    Map<String, Measured> row = new LinkedHashMap<>();
                    IntStream.range(0, values.length)
                            .filter(column -> !Double.isNaN(values[column]))
                            .forEach(column ->
                                    row.put(header.cell(columns.get(column)), new Measured(values[column], 0)));
                    cells.computeIfAbsent(name, unused -> new TreeMap<>()).put(at, row);
                }));
        return cells;
    }

    private List<Integer> numberColumns() {
        Map<Integer, Boolean> numeric = new TreeMap<>();
        table.forEachRowAfter(table.header().line(), row -> {
            for (int at = 0; at < row.cells().size() && cycle >= 0 && isNumber(row.cell(cycle)); at++) {
                if (at != cell && at != cycle && !isBlank(row.cell(at))) {
                    numeric.merge(at, isNumber(row.cell(at)), Boolean::logicalOr);
                }
            }
        });
        return numeric.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .toList();
    }

    private static boolean isNumber(String text) {
        return Stream.of(DecimalMark.values()).anyMatch(mark -> !Double.isNaN(mark.parse(text)));
    }

    private static boolean isBlank(String text) {
        return text.matches("(?i)|nan|n/?a|null|none|-");
    }

    private int require(int column, String what, String flag) {
        if (column < 0) {
            throw table.problem(
                    table.header().line(), "no column holds " + what + "; rename one, or name it with " + flag);
        }
        return column;
    }

    private Map<String, SortedMap<Double, double[]>> read(List<Integer> columns) {
        require(cycle, "the cycle", "--cycle-column");
        require(named.cell().isEmpty() ? 0 : cell, "'" + named.cell() + "'", "--cell-column");
        DecimalMark mark = table.decimalMark(
                Stream.concat(columns.stream(), Stream.of(cycle)).toList());
        int complete = find(table.header(), "", Pattern.compile("reachedcutoff|complete"));
        Map<String, SortedMap<Double, double[]>> cells = new LinkedHashMap<>();
        int[] rows = new int[2];
        table.forEachRowAfter(table.header().line(), row -> {
            if (++rows[0] > MOST_ROWS || cells.size() > MOST_CELLS) {
                throw table.problem(
                        row.line(),
                        "a table may hold " + MOST_ROWS + " rows and " + MOST_CELLS + " cells at most; split it");
            }
            boolean units = rows[0] == 1 && row.cells().stream().noneMatch(LifeTable::isNumber);
            if (units || row.cells().equals(table.header().cells())) {
                return;
            }
            double[] values = columns.stream()
                    .mapToDouble(at -> isBlank(row.cell(at)) ? Double.NaN : number(row, at, mark))
                    .toArray();
            if (Arrays.stream(values).allMatch(Double::isNaN)
                    || (complete >= 0 && row.cell(complete).matches("(?i)0([.,]0*)?|f|false|no"))) {
                rows[1]++;
                return;
            }
            double at = cycleIn(row, mark);
            double[] before = cells.computeIfAbsent(cellIn(row), unused -> new TreeMap<>())
                    .put(at, values);
            if (before != null && !Arrays.equals(before, values)) {
                throw table.problem(
                        row.line(),
                        "cycle " + row.quote(cycle) + " comes twice with different values;"
                                + " number the cycles through the cell's life, and tell cells apart in a 'cell' column");
            }
        });
        if (cells.isEmpty()) {
            throw table.problem(table.header().line(), "no row under the headings holds a value");
        }
        if (rows[1] > 0) {
            warnings.add(rows[1] + " rows were left out: they are blank, or marked as incomplete");
        }
        return cells;
    }

    private String cellIn(Row row) {
        if (cell >= 0 && row.cell(cell).isEmpty()) {
            throw table.problem(row.line(), "the cell's name is missing; write it on every row");
        }
        return cell >= 0 ? row.cell(cell) : cellNamedBy(file);
    }

    static String cellNamedBy(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=.)(\\.bdf)?\\.\\w+$", "");
    }

    private double cycleIn(Row row, DecimalMark mark) {
        double at = number(row, cycle, mark);
        if (at < 0 || at > LAST_CYCLE) {
            throw table.problem(
                    row.line(), "the cycle " + row.quote(cycle) + " is not from 0 to a billion; correct it");
        }
        return at;
    }

    private double number(Row row, int column, DecimalMark mark) {
        double value = mark.parse(row.cell(column));
        if (!(Math.abs(value) < 1e30)) {
            throw table.problem(
                    row.line(),
                    row.quote(column) + " under " + table.header().quote(column) + " is not a number; write one like "
                            + mark.example() + ", or remove the row");
        }
        return value;
    }
}
