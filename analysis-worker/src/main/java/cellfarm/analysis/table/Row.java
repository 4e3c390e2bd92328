package cellfarm.analysis.table;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A row that is not blank. Its cells are trimmed; a {@link TextTable} leaves off the empty ones at its end.
 *
 * @param line counted from 1
 */
public record Row(int line, List<String> cells) {
    private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt|mean|average):?");
    /** Empty beyond the row's end. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** A cell's first character, or -1 when it is empty. */
    public int initial(int column) {
        if (cells instanceof PlainCells plain && column < plain.size()) {
            return plain.initial(column);
        }
        return cell(column).isEmpty() ? -1 : cell(column).charAt(0);
    }

    /** Whether a cell is this text. */
    public boolean holds(int column, String text) {
        return (cells instanceof PlainCells plain && column < plain.size())
                ? plain.holds(column, text)
                : cell(column).equals(text);
    }

    /** The finite number in a cell, or NaN. */
    public double number(int column, DecimalMark mark) {
        return cells instanceof PlainCells plain && column < plain.size()
                ? plain.number(column, mark)
                : mark.parse(cell(column));
    }

    /** The number of cells up to the last that is not empty. */
    public int width() {
        int width = cells.size();
        while (width > 0 && initial(width - 1) < 0) {
            width--;
        }
        return width;
    }

    /** Roughly what it takes of memory. */
    public int bytes() {
        return cells instanceof PlainCells plain
                ? 100 + 2 * plain.characters()
                : cells.stream().mapToInt(cell -> 50 + cell.length()).sum();
    }

    /** A cell in quotes, short and harmless enough for a message. */
    public String quote(int column) {
        String text = cell(column).replaceAll("\\p{Cc}", "?");
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "…" : text) + "'";
    }

    /** A spreadsheet's sum or mean under the data. */
    public boolean isTotal() {
        return initial(0) > '9' && TOTAL.matcher(cell(0)).matches();
    }

    /** A spreadsheet's error, such as "#DIV/0!" or "####", is a bad value and no comment. */
    boolean isComment() {
        return cell(0).startsWith("#") && !(cells.size() > 1 && cell(0).matches("#+|#N/A|#NV|#\\S+[!?]"));
    }
}
