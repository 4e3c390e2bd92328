package cellfarm.analysis.table;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.TextDecoding;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in a text file or a small workbook. Its layout is told from the file's beginning; its rows are streamed on each reading. */
public final class TextTable {
    private static final int EXAMINED_CHARACTERS = 1 << 16;

    private final Path file;
    private final @Nullable String content;
    private final Separator separator;
    private final Row header;
    private final List<Row> firstRows;

    private TextTable(Path file, @Nullable String content, Separator separator, Row header, List<Row> firstRows) {
        this.file = file;
        this.content = content;
        this.separator = separator;
        this.header = header;
        this.firstRows = firstRows;
    }

    /**
     * Takes as header the row, and as separator the one, that give the most wanted headings.
     *
     * @param wantedHeadings how many of the columns that the caller looks for a row names
     */
    public static TextTable open(Path file, ToIntFunction<Row> wantedHeadings) {
        return Grid.isWorkbook(file)
                ? within(file, new WorkbookGrid(file, "", wantedHeadings, 2).asText(), wantedHeadings)
                : open(file, null, beginningOf(file), wantedHeadings);
    }

    /** A table that was cut out of a file with other sections, whose lines are left blank to keep the numbering. */
    public static TextTable within(Path file, String content, ToIntFunction<Row> wantedHeadings) {
        int end =
                content.indexOf('\n', content.length() - content.stripLeading().length() + EXAMINED_CHARACTERS);
        return open(file, content, end < 0 ? content : content.substring(0, end), wantedHeadings);
    }

    private static TextTable open(
            Path file, @Nullable String content, String beginning, ToIntFunction<Row> wantedHeadings) {
        TextTable best = null;
        int bestCount = -1;
        for (Separator separator : Separator.values()) {
            List<Row> rows = rowsIn(beginning, separator);
            for (int at = 0; at < rows.size(); at++) {
                int count = wantedHeadings.applyAsInt(rows.get(at));
                if (count > bestCount) {
                    bestCount = count;
                    best = new TextTable(file, content, separator, rows.get(at), rows.subList(at + 1, rows.size()));
                }
            }
        }
        if (best == null) {
            throw new BadInputException(
                    file.toString(), 0, "it holds no table; a row of headings and rows of numbers are needed");
        }
        return best;
    }

    /** The file's first lines, by which its kind is told; none of a workbook. */
    public static String beginningOf(Path file) {
        return Grid.isWorkbook(file) ? "" : readBeginning(file);
    }

    static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    file.toString(),
                    0,
                    Files.exists(file) ? "this is a folder or a pipe; give a file" : "no such file; check the name");
        }
    }

    private static String readBeginning(Path file) {
        try (Reader text = textOf(file)) {
            char[] buffer = new char[EXAMINED_CHARACTERS];
            int length = 0;
            while (length < buffer.length) {
                int read = text.read(buffer, length, buffer.length - length);
                if (read < 0) {
                    return new String(buffer, 0, length);
                }
                length += read;
            }
            String cut = new String(buffer);
            return cut.substring(0, Math.max(cut.lastIndexOf('\n'), cut.lastIndexOf('\r')) + 1);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static List<Row> rowsIn(String text, Separator separator) {
        List<Row> readable = new ArrayList<>();
        try (Stream<Row> rows = separator.rows(new StringReader(text))) {
            rows.forEach(readable::add);
            return readable;
        } catch (CsvParseException e) {
            // The wrong separator, or a fault that reading the rows will report with its line.
            return readable;
        }
    }

    private static Reader textOf(Path file) throws IOException {
        return TextDecoding.open(Files.newInputStream(file), file.toString());
    }

    static BadInputException unreadable(Path file, IOException cause) {
        return new BadInputException(
                file.toString(),
                0,
                "it cannot be read: "
                        + (cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage()));
    }

    public Row header() {
        return header;
    }

    public Optional<Row> rowUnderHeader() {
        return firstRows.stream().findFirst();
    }

    /** The decimal mark that these columns use. */
    public DecimalMark decimalMark(List<Integer> columns) {
        List<String> cells = firstRows.stream()
                .flatMap(row -> columns.stream().map(row::cell))
                .toList();
        return DecimalMark.of(cells, separator)
                .orElseThrow(() -> problem(
                        header.line() + 1,
                        "commas in numbers such as 1,234 may mark decimals or thousands; save the file with decimal"
                                + " points and no thousands separator"));
    }

    /** Gives each row after a line, but for comments. */
    public void forEachRowAfter(int line, Consumer<Row> consumer) {
        int[] lastLine = {0};
        try (Stream<Row> rows = separator.rows(content == null ? textOf(file) : new StringReader(content))) {
            rows.forEach(row -> {
                lastLine[0] = row.line();
                if (row.line() > line && !row.isComment() && !row.isTotal()) {
                    requireHeadings(row);
                    consumer.accept(row);
                }
            });
        } catch (CsvParseException e) {
            throw e.getCause() instanceof BadInputException undecodable
                    ? undecodable
                    : problem(lastLine[0] + 1, "this row is far too long or has a stray quote; mend or remove it");
        } catch (UncheckedIOException e) {
            throw unreadable(file, Objects.requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private void requireHeadings(Row row) {
        if (row.cells().size() > header.cells().size()) {
            throw problem(
                    row.line(),
                    row.cells().size() + " values under " + header.cells().size()
                            + " headings; give every column a heading, and put a number with a comma in quotes");
        }
    }

    public BadInputException problem(int line, String message) {
        return new BadInputException(file.toString(), line, message);
    }
}
