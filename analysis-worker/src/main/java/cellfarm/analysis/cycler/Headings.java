package cellfarm.analysis.cycler;

import cellfarm.analysis.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Puts a header's units back with their names, where a file has them apart. */
final class Headings {
    private static final Pattern UNIT = Pattern.compile("(?i)m?(s|a|v|w|ah|wh)|min|h|.?c|\\(h+:m.*\\)");

    private Headings() {}

    static boolean isUnits(Row row) {
        return row.cells().stream().noneMatch(cell -> cell.matches(".*\\d.*"))
                && row.cells().stream()
                        .anyMatch(cell -> UnitKind.VOLTAGE.factor(bare(cell)).isPresent());
    }

    /** With the units in a row under the names. */
    static Row withUnits(Row names, Row units) {
        return new Row(
                units.line(),
                IntStream.range(0, names.cells().size())
                        .mapToObj(at ->
                                bare(units.cell(at)).isEmpty() || names.cell(at).matches(".*[)\\]/].*")
                                        ? names.cell(at)
                                        : names.cell(at) + " (" + bare(units.cell(at)) + ")")
                        .toList());
    }

    /** "Current, A" without quotes falls into two cells, and would put every later heading over the wrong column. */
    static Row rejoined(Row header, List<Row> below) {
        List<String> cells = new ArrayList<>();
        for (String cell : header.cells()) {
            int last = cells.size() - 1;
            if (last >= 0 && cells.get(last).length() > 2 && UNIT.matcher(cell).matches()) {
                cells.set(last, cells.get(last) + ", " + cell);
            } else {
                cells.add(cell);
            }
        }
        int widest = below.stream().mapToInt(row -> row.cells().size()).max().orElse(Integer.MAX_VALUE);
        return widest < header.width() && widest <= cells.size() + 1 ? new Row(header.line(), cells) : header;
    }

    private static String bare(String unit) {
        return unit.replaceAll("[()\\[\\]]", "");
    }
}
