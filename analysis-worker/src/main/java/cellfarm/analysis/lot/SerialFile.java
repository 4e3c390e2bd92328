package cellfarm.analysis.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.analysis.table.Row;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;

/** The serial numbers in a CSV file or a workbook. They stay text, and one that a spreadsheet has spoilt is refused. */
public record SerialFile(List<Serial> serials, List<String> warnings) {
    public static final int MOST_BYTES = 2 << 20;

    static final String DATE = "#DATE!";
    private static final int HEADER_WITHIN_ROWS = 50;
    /** The surer first. */
    private static final List<Pattern> HEADINGS = Stream.of(
                    "(cell|battery)?(serials?|sn|serien?|seriennummer|numérodesérie|númerodeserie|序列号)(numbers?|nos?|nr|num|id|code)?",
                    "(cell|battery)?(barcodes?|qrcode)|(cell|battery)(id|code)",
                    "id|cells?|code")
            .map(Pattern::compile)
            .toList();

    private static final Pattern SHORTENED = Pattern.compile("\\d([.,]\\d+[eE]\\+?|[eE]\\+)\\d+");
    private static final Pattern DECIMAL = Pattern.compile("\\d+[.,]0+|\\d{1,3}(,\\d{3})+");
    /** How people keep Excel from taking text for a number. */
    private static final Pattern GUARDED = Pattern.compile("=\"(.*)\"|'(.*?)'?");

    /** With its line or row, from 1. */
    public record Serial(int line, String text) {}

    private record Heading(List<Row> rows, int row, int column, int rank) {}

    /** The column is a heading or a number from 1. Like the sheet, it is found by itself when empty. */
    public static SerialFile read(String source, byte[] content, String column, String sheet) {
        if (content.length > MOST_BYTES) {
            throw new BadInputException(source, 0, "the file is larger than the limit of 2 MiB; is it the right one?");
        }
        byte[] magic = Arrays.copyOf(content, 8);
        if (ReadableWorkbook.isOLE2Header(magic)) {
            throw new BadInputException(source, 0, "this is an old or protected Excel file; save it as .xlsx or CSV");
        }
        List<List<Row>> tables = ReadableWorkbook.isOOXMLZipHeader(magic)
                ? List.of(sheetOf(source, SerialRows.ofWorkbook(source, content, sheet), column))
                : SerialRows.ofText(source, content);
        Optional<Heading> heading = tables.stream()
                .flatMap(rows -> headings(rows, column).stream())
                .min(Comparator.comparingInt(Heading::rank));
        return heading.isPresent() ? headed(source, heading.get(), column) : unheaded(source, tables.get(0), column);
    }

    private static List<Row> sheetOf(String source, Map<String, List<Row>> sheets, String column) {
        List<String> headed = sheets.keySet().stream()
                .filter(name ->
                        !headings(requireNonNull(sheets.get(name)), column).isEmpty())
                .toList();
        List<String> names = headed.isEmpty() ? List.copyOf(sheets.keySet()) : headed;
        if (names.size() > 1) {
            throw new BadInputException(
                    source,
                    0,
                    "several sheets may hold the list: " + String.join(", ", names) + "; choose one with --sheet");
        }
        return names.isEmpty() ? List.of() : requireNonNull(sheets.get(names.get(0)));
    }

    private static List<Heading> headings(List<Row> rows, String column) {
        List<Heading> found = new ArrayList<>();
        for (int row = 0; row < Math.min(rows.size(), HEADER_WITHIN_ROWS); row++) {
            for (int at = 0; at < rows.get(row).width(); at++) {
                int rank = rank(rows.get(row).cell(at), column);
                if (rank >= 0 && (!isNumber(column) || at + 1 == Integer.parseInt(column))) {
                    found.add(new Heading(rows, row, at, rank));
                }
            }
        }
        return found;
    }

    /** Lower is surer, and -1 is no heading of ours. */
    private static int rank(String cell, String column) {
        if (!column.isEmpty() && !isNumber(column)) {
            return cell.equalsIgnoreCase(column.strip()) ? 0 : -1;
        }
        String bare = cell.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|[^\\p{L}\\p{N},;\\t|]", "");
        return IntStream.range(0, HEADINGS.size())
                .filter(at -> HEADINGS.get(at).matcher(bare).matches())
                .findFirst()
                .orElse(-1);
    }

    private static boolean isNumber(String column) {
        return column.matches("[1-9]\\d{0,2}");
    }

    private static SerialFile headed(String source, Heading heading, String column) {
        Row header = heading.rows().get(heading.row());
        if (headings(heading.rows(), column).stream()
                .anyMatch(other -> other.row() == heading.row()
                        && other.rank() == heading.rank()
                        && other.column() != heading.column())) {
            throw new BadInputException(
                    source, header.line(), "several columns may hold the serial numbers; choose one with --column");
        }
        // A list that was pasted together from several repeats its headings.
        List<Row> rows = heading.rows().stream()
                .skip(heading.row() + 1L)
                .filter(row -> !row.cell(heading.column()).equalsIgnoreCase(header.cell(heading.column())))
                .toList();
        return of(source, rows, heading.column(), new ArrayList<>());
    }

    private static SerialFile unheaded(String source, List<Row> rows, String column) {
        if (rows.isEmpty()) {
            throw new BadInputException(source, 0, "it is empty; a column of serial numbers is needed");
        }
        Set<Integer> filled = rows.stream()
                .flatMap(row -> IntStream.range(0, row.width())
                        .filter(at -> !row.cell(at).isEmpty())
                        .boxed())
                .collect(Collectors.toSet());
        if (!isNumber(column) && (!column.isEmpty() || filled.size() > 1)) {
            throw new BadInputException(
                    source,
                    rows.get(0).line(),
                    "no column is headed '" + (column.isEmpty() ? "Serial" : column)
                            + "'; head one so, or give its heading or its number with --column");
        }
        int at = isNumber(column)
                ? Integer.parseInt(column) - 1
                : filled.iterator().next();
        List<String> warnings = new ArrayList<>();
        Row first = rows.get(0);
        boolean isHeading = first.cell(at).chars().noneMatch(Character::isDigit)
                && rows.size() > 1
                && rows.get(rows.size() / 2).cell(at).chars().anyMatch(Character::isDigit);
        if (isHeading) {
            warnings.add("line " + first.line() + ": " + first.quote(at) + " was taken for a heading");
        }
        return of(source, rows.subList(isHeading ? 1 : 0, rows.size()), at, warnings);
    }

    private static SerialFile of(String source, List<Row> rows, int column, List<String> warnings) {
        Problems problems = new Problems(source);
        List<Serial> serials = new ArrayList<>();
        List<Integer> skipped = new ArrayList<>();
        for (Row split : rows) {
            Row row = rejoined(split, column);
            Matcher guarded = GUARDED.matcher(row.cell(column));
            String text = guarded.matches()
                    ? Objects.requireNonNullElse(guarded.group(1), guarded.group(2))
                            .strip()
                    : row.cell(column);
            if (text.isEmpty() || row.isTotal() || text.matches("(?i)(totals?|sum|count)\\b.*|#\\s.*")) {
                skipped.add(row.line());
            } else {
                damage(text)
                        .ifPresent(damage -> problems.add(
                                row.line(), (text.equals(DATE) ? "this cell" : row.quote(column)) + damage));
                serials.add(new Serial(row.line(), text));
            }
        }
        problems.throwIfAny();
        if (serials.isEmpty()) {
            throw new BadInputException(source, 0, "column " + (column + 1) + " has no serial numbers");
        }
        if (!skipped.isEmpty()) {
            warnings.add(skipped.size() + " of the rows had no serial number, the first on line " + skipped.get(0));
        }
        lostZeros(serials).ifPresent(warnings::add);
        return new SerialFile(List.copyOf(serials), List.copyOf(warnings));
    }

    /** In a file of one column, the decimal comma of 1,2E+11 has been taken for a separator. */
    private static Row rejoined(Row row, int column) {
        String whole = row.cell(0) + "," + row.cell(1);
        return column == 0 && SHORTENED.matcher(whole).matches() ? new Row(row.line(), List.of(whole)) : row;
    }

    private static Optional<String> damage(String text) {
        String remedy = " Get the list again from its source, and open it with that column as text.";
        if (SHORTENED.matcher(text).matches()) {
            return Optional.of(
                    " is a serial number that a spreadsheet has shortened, so its last digits are lost." + remedy);
        }
        if (text.equals(DATE) || DECIMAL.matcher(text).matches()) {
            return Optional.of(" has been turned into " + (text.equals(DATE) ? "a date." : "a quantity.") + remedy);
        }
        return text.matches("#(#+|N/A|NV|\\S+[!?])")
                ? Optional.of(" is a spreadsheet's error; put the serial number there")
                : Optional.empty();
    }

    private static Optional<String> lostZeros(List<Serial> serials) {
        return serials.stream()
                .filter(serial -> serial.text().matches("0\\d+"))
                .findFirst()
                .flatMap(padded -> serials.stream()
                        .filter(serial -> serial.text().matches("[1-9]\\d*")
                                && serial.text().length() < padded.text().length())
                        .findFirst()
                        .map(bare -> "line " + bare.line() + ": '" + bare.text()
                                + "' may have lost leading zeros, which '" + padded.text() + "' has"));
    }
}
