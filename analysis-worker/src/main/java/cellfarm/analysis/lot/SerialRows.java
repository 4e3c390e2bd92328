package cellfarm.analysis.lot;

import cellfarm.analysis.table.Row;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.TextDecoding;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of a small text file or workbook, with each cell as a person sees it there. */
final class SerialRows {
    private static final int MOST_ROWS = 20_000;
    private static final int MOST_COLUMNS = 100;
    private static final long MOST_UNPACKED_BYTES = 32 << 20;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?(?=\\R)");
    /** Literal text, the digits, and literal text again, as in {@code "SN-"00000}. */
    private static final Pattern FORMAT_PART =
            Pattern.compile("\"([^\"]*)\"|\\\\(.)|([0#])|([-/ ():+])|\\[[^]]*]|_.|(.)");

    private SerialRows() {}

    /** One table for each separator that text may have, the likeliest first. */
    static List<List<Row>> ofText(String source, byte[] content) {
        String text = TextDecoding.decodeWords(content, source).replace("\u001a", "");
        Matcher declared = SEPARATOR_LINE.matcher(text);
        String separators = declared.lookingAt() ? declared.group(1) : "\t;,|";
        String table = declared.lookingAt() ? text.substring(declared.end()) : text;
        List<List<Row>> tables = separators
                .chars()
                .mapToObj(separator -> split(source, table, (char) separator))
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingLong(rows -> -wideRows(rows)))
                .toList();
        // Quoted cells fail every separator but their own. If that failed, whole lines would pass for serial numbers.
        if (tables.isEmpty() || (tables.size() < separators.length() && wideRows(tables.get(0)) == 0)) {
            throw new BadInputException(
                    source, 0, "it has a stray or unclosed quote (\"); mend that, or save the list as xlsx");
        }
        return tables;
    }

    private static long wideRows(List<Row> rows) {
        return rows.stream().filter(row -> row.cells().size() > 1).count();
    }

    private static Optional<List<Row>> split(String source, String table, char separator) {
        try {
            return Optional.of(bounded(
                    source,
                    CsvReader.builder()
                            .fieldSeparator(separator)
                            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                            .trimWhitespacesAroundQuotes(true)
                            .allowUnclosedQuote(false)
                            .ofCsvRecord(table)
                            .stream()
                            .map(line -> rowOf((int) line.getStartingLineNumber(), line.getFields().stream()))));
        } catch (CsvParseException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** The sheets that are not hidden or empty, or only the one that is wanted. */
    static Map<String, List<Row>> ofWorkbook(String source, byte[] content, String wanted) {
        Map<String, List<Row>> sheets = new LinkedHashMap<>();
        try {
            requireBounded(source, content);
            try (ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(content), new ReadingOptions(true, true))) {
                List<String> names = workbook.getSheets().map(Sheet::getName).toList();
                if (!wanted.isEmpty() && !names.contains(wanted)) {
                    throw new BadInputException(
                            source,
                            0,
                            "it has no sheet '" + wanted + "'." + Suggestions.didYouMeanOrList(wanted, names));
                }
                for (Sheet sheet : workbook.getSheets().toList()) {
                    if (wanted.isEmpty()
                            ? sheet.getVisibility() == SheetVisibility.VISIBLE
                            : wanted.equals(sheet.getName())) {
                        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
                            sheets.put(
                                    sheet.getName(),
                                    bounded(
                                            source,
                                            rows.map(row -> rowOf(
                                                    row.getRowNum(),
                                                    row.stream().map(SerialRows::shown)))));
                        }
                    }
                }
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    source, 0, "it is a damaged workbook, or another kind of archive; save it again as .xlsx or CSV");
        }
        sheets.values().removeIf(List::isEmpty);
        return sheets;
    }

    private static void requireBounded(String source, byte[] content) throws IOException {
        long leftBytes = MOST_UNPACKED_BYTES;
        try (var zip = org.apache.commons.compress.archivers.zip.ZipFile.builder()
                .setByteArray(content)
                .get()) {
            for (var entry : Collections.list(zip.getEntries())) {
                try (InputStream part = zip.getInputStream(entry)) {
                    leftBytes -= part.skip(leftBytes);
                }
                if (leftBytes == 0) {
                    throw new BadInputException(
                            source, 0, "unpacked, it is over the limit of 32 MiB; save the list alone, or as CSV");
                }
            }
        }
    }

    private static List<Row> bounded(String source, Stream<Row> rows) {
        List<Row> found =
                rows.filter(row -> row.width() > 0).limit(MOST_ROWS + 1).toList();
        if (found.size() > MOST_ROWS) {
            throw new BadInputException(
                    source, 0, "it has over " + MOST_ROWS + " rows, which is the limit; split the lot");
        }
        return found;
    }

    private static Row rowOf(int line, Stream<String> cells) {
        return new Row(
                line,
                cells.limit(MOST_COLUMNS)
                        .map(cell -> cell.replaceAll("\\p{Cf}", "")
                                .replaceAll("\\p{Zs}", " ")
                                .strip())
                        .toList());
    }

    /** A number that cannot be a whole serial number comes out in a form that {@link SerialFile} refuses. */
    private static String shown(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number) || cell.getType() == CellType.STRING) {
            return cell.getType() == CellType.ERROR
                    ? Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!")
                    : cell.getText();
        }
        // Excel keeps 15 digits of a number, and turns the rest to zeros.
        if (number.precision() - number.scale() > 15 || Math.abs(number.scale()) > 30) {
            return String.format(Locale.ROOT, "%.5E", number.doubleValue());
        }
        String digits = number.stripTrailingZeros().toPlainString();
        String format =
                Objects.requireNonNullElse(cell.getDataFormatString(), "").split(";", -1)[0];
        return format.replaceAll("\"[^\"]*\"|\\\\.|\\[[^]]*]", "").matches("(?i)[^0#]*[dmy][^0#]*")
                        && !format.equalsIgnoreCase("general")
                ? SerialFile.DATE
                : formatted(digits, format);
    }

    /** Fills the format's digits from the right. Any other format, such as one with thousands, leaves the bare number. */
    private static String formatted(String digits, String format) {
        List<java.util.regex.MatchResult> parts =
                FORMAT_PART.matcher(format).results().toList();
        long places = parts.stream().filter(part -> part.group(3) != null).count();
        if (places == 0 || !digits.matches("\\d+") || parts.stream().anyMatch(part -> part.group(5) != null)) {
            return digits;
        }
        StringBuilder text = new StringBuilder();
        long next = digits.length() - places;
        int done = 0;
        for (java.util.regex.MatchResult part : parts) {
            if (part.group(3) == null) {
                Stream.of(part.group(1), part.group(2), part.group(4))
                        .filter(Objects::nonNull)
                        .forEach(text::append);
            } else if (++next > 0) {
                text.append(digits, done, (int) next);
                done = (int) next;
            } else if (part.group(3).equals("0")) {
                text.append('0');
            }
        }
        return text.toString();
    }
}
