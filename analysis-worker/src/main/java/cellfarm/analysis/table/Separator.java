package cellfarm.analysis.table;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What stands between the cells of a row. Where several fit a file equally, the first is taken. */
enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    BAR('|'),
    SPACES(' ');

    private static final int MOST_CELL_CHARACTERS = 1 << 16;

    private final char character;

    Separator(char character) {
        this.character = character;
    }

    /** The rows that are not blank. Reading them may throw {@link CsvParseException}. */
    Stream<Row> rows(Reader text) {
        return CsvReader.builder()
                .fieldSeparator(character)
                .commentStrategy(CommentStrategy.NONE)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(MOST_CELL_CHARACTERS)
                .ofCsvRecord(text)
                .stream()
                .map(this::rowOf)
                .filter(row -> !row.cells().isEmpty());
    }

    /** The cells of one line, empty ones too. A line that is no CSV, as in a preamble, is split plainly. */
    List<String> split(String line) {
        if (line.indexOf('"') >= 0) {
            try (Stream<Row> rows = rows(new StringReader(line))) {
                return rows.findFirst().map(Row::cells).orElse(List.of());
            } catch (CsvParseException e) {
                return splitPlainly(line);
            }
        }
        return this == SPACES ? tidy(splitPlainly(line)) : splitPlainly(line);
    }

    /** The same cells for less work, or null when the line is not one of the usual kind. */
    @Nullable
    List<String> splitQuickly(byte[] block, int from, int to) {
        return this == SPACES ? null : PlainCells.of(block, from, to, character);
    }

    private List<String> splitPlainly(String line) {
        List<String> cells = new ArrayList<>(32);
        for (int from = 0; from <= line.length(); ) {
            int to = line.indexOf(character, from);
            to = to < 0 ? line.length() : to;
            cells.add(line.substring(from, to).replace('\u00a0', ' ').strip());
            from = to + 1;
        }
        return cells;
    }

    private Row rowOf(CsvRecord record) {
        return new Row((int) Math.min(Integer.MAX_VALUE, record.getStartingLineNumber()), tidy(record.getFields()));
    }

    private List<String> tidy(List<String> fields) {
        List<String> cells = new ArrayList<>(fields.size());
        for (String field : fields) {
            String cell = field.replace('\u00a0', ' ').strip();
            int opening = cell.startsWith("=") ? 1 : 0;
            if (cell.length() > opening + 1 && cell.startsWith("\"", opening) && cell.endsWith("\"")) {
                // A space before the quote hides it from the parser; so does the = that keeps a spreadsheet's hands
                // off.
                cell = cell.substring(opening + 1, cell.length() - 1).strip();
            }
            int last = cells.size() - 1;
            if (this != SPACES) {
                cells.add(cell);
            } else if (last >= 0 && !cell.isEmpty() && continuesHeading(cells.get(last), cell)) {
                cells.set(last, cells.get(last) + " " + cell);
            } else if (!cell.isEmpty()) {
                cells.add(cell);
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** Keeps "Test Time / s" and "Voltage (V)" whole. */
    private static boolean continuesHeading(String before, String word) {
        return "/([".indexOf(word.charAt(0)) >= 0
                || before.endsWith("/")
                || (word.equalsIgnoreCase("time") && before.matches("(?i)test|step|unix|total|elapsed"));
    }
}
