package cellfarm.core.regime.profile;

import cellfarm.core.input.BadInputException;
import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The rows of a profile's file, under whatever title it has.
 *
 * @param headings empty when the file has none
 * @param bare whether the headings are missing or in a comment, as in files made for simulators
 */
record ProfileTable(String name, List<Heading> headings, boolean bare, List<Row> rows) {
    private static final Pattern VALUE = Pattern.compile("[-+−]?[.,]?\\d[-+\\d.,:/'’ eETZ]*");
    private static final String SEPARATORS = "\t;,| ";
    private static final int EXAMINED_ROWS = 200;

    /** Without the empty cells at its end. */
    record Row(int line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        private boolean isComment() {
            return cell(0).startsWith("#") || cell(0).startsWith("%");
        }

        private boolean isData() {
            return !isComment()
                    && cells.stream()
                                    .filter(cell -> VALUE.matcher(cell).matches())
                                    .count()
                            >= 2;
        }
    }

    static ProfileTable parse(String name, String text) {
        String clean = text.replaceFirst("\\x1A\\z", "");
        List<Row> all;
        try (Stream<Row> rows = rows(clean, separatorOf(clean))) {
            all = rows.toList();
        } catch (CsvParseException e) {
            throw new BadInputException(name, 0, "A row is far too long or has a stray quote. Mend or remove it.");
        }
        int named = IntStream.range(0, Math.min(all.size(), EXAMINED_ROWS))
                .filter(at -> namesColumns(all.get(at)))
                .findFirst()
                .orElse(-1);
        int first = IntStream.range(named + 1, all.size())
                .filter(at -> all.get(at).isData())
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException(name, 0, "It holds no rows of a time and a current or power."));
        int header =
                named >= 0 ? named : first > 0 && all.get(first - 1).cells().size() > 1 ? first - 1 : -1;
        if (header < 0) {
            return new ProfileTable(name, List.of(), true, withoutComments(all.subList(first, all.size())));
        }
        List<Row> below = withoutComments(all.subList(header + 1, all.size()));
        boolean hasUnits = below.get(0).cells().stream().noneMatch(cell -> cell.matches(".*\\d.*"));
        Row units = hasUnits ? below.get(0) : new Row(0, List.of());
        List<String> cells = all.get(header).cells();
        List<Heading> headings = IntStream.range(0, cells.size())
                .mapToObj(at -> Heading.of((cells.get(at).replaceFirst("^[#%] *", "") + " " + units.cell(at)).strip()))
                .toList();
        return new ProfileTable(
                name, headings, all.get(header).isComment(), below.subList(hasUnits ? 1 : 0, below.size()));
    }

    int width() {
        return headings.isEmpty() ? rows.get(0).cells().size() : headings.size();
    }

    BadInputException problem(int line, String message) {
        return new BadInputException(name, line, message);
    }

    private static boolean namesColumns(Row row) {
        List<Heading> headings =
                row.cells().stream().limit(EXAMINED_ROWS).map(Heading::of).toList();
        return headings.stream().anyMatch(heading -> heading.asTime() > 0 && heading.asLevel() == 0)
                && headings.stream().anyMatch(heading -> heading.asLevel() > 0 && heading.asTime() == 0);
    }

    private static List<Row> withoutComments(List<Row> rows) {
        return rows.stream().filter(row -> !row.isComment()).toList();
    }

    /** The first that splits about as many rows into numbers as any does. Decimal commas split some rows, too. */
    private static char separatorOf(String text) {
        long[] counts = SEPARATORS
                .chars()
                .mapToLong(separator -> dataRows(text, (char) separator))
                .toArray();
        long most = LongStream.of(counts).max().orElse(0);
        return SEPARATORS.charAt(IntStream.range(0, counts.length)
                .filter(at -> 2 * counts[at] >= most)
                .findFirst()
                .orElse(0));
    }

    private static long dataRows(String text, char separator) {
        try (Stream<Row> rows = rows(text, separator)) {
            return rows.limit(EXAMINED_ROWS).filter(Row::isData).count();
        } catch (CsvParseException e) {
            return 0;
        }
    }

    private static Stream<Row> rows(String text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .commentStrategy(CommentStrategy.NONE)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .ofCsvRecord(text)
                .stream()
                .map(record -> row(record, separator == ' '))
                .filter(row -> !row.cells().isEmpty());
    }

    private static Row row(CsvRecord record, boolean aligned) {
        List<String> cells = new ArrayList<>();
        for (String field : record.getFields()) {
            String cell = field.replace('\u00a0', ' ')
                    .replace('\u202f', ' ')
                    .replace("\"", "")
                    .strip();
            int last = cells.size() - 1;
            if (aligned
                    && last >= 0
                    && (cell.startsWith("(")
                            || cell.startsWith("[")
                            || cells.get(last).equals("#"))) {
                cells.set(last, cells.get(last) + " " + cell);
            } else if (!aligned || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return new Row((int) record.getStartingLineNumber(), cells);
    }
}
