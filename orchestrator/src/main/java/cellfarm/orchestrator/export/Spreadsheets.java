package cellfarm.orchestrator.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.schema.history.ResultTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** Tables of results as files. Users' text never becomes a formula. */
public final class Spreadsheets {
    private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@＝＋－＠].*|[\\t\\r].*");

    private Spreadsheets() {}

    /** With a byte-order mark, by which Excel knows UTF-8. Text that might be taken for a formula gets a leading apostrophe. */
    public static byte[] csv(ResultTable table) {
        StringWriter text = new StringWriter().append('\ufeff');
        try (de.siegmar.fastcsv.writer.CsvWriter csv =
                de.siegmar.fastcsv.writer.CsvWriter.builder().build(text)) {
            csv.writeRecord(table.columns());
            table.rows()
                    .forEach(row -> csv.writeRecord(
                            row.stream().map(Spreadsheets::field).toList()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().getBytes(UTF_8);
    }

    /** A sheet for each table. Times are UTC. */
    public static byte[] xlsx(List<ResultTable> tables) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "cellfarm", "1.0")) {
            tables.forEach(table -> fill(workbook.newWorksheet(table.name()), table));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static String field(@Nullable Object value) {
        return value instanceof String text && FORMULA.matcher(text).matches()
                ? "'" + text
                : Objects.toString(value, "");
    }

    private static void fill(Worksheet sheet, ResultTable table) {
        sheet.freezePane(0, 1);
        for (int column = 0; column < table.columns().size(); column++) {
            sheet.value(0, column, table.columns().get(column));
            sheet.style(0, column).bold().set();
            sheet.width(
                    column,
                    Math.max(
                            table.columns().get(column).endsWith("_at") ? 20 : 12,
                            table.columns().get(column).length() + 2));
            for (int row = 1; row <= table.rows().size(); row++) {
                Object value = table.rows().get(row - 1).get(column);
                if (value instanceof Number number) {
                    // Excel calls a workbook that holds NaN corrupt.
                    sheet.value(row, column, Double.isFinite(number.doubleValue()) ? number : null);
                } else if (value instanceof Boolean truth) {
                    sheet.value(row, column, truth);
                } else if (value instanceof Instant time) {
                    sheet.value(row, column, LocalDateTime.ofInstant(time, ZoneOffset.UTC));
                    sheet.style(row, column).format("yyyy-mm-dd hh:mm:ss").set();
                } else if (value != null) {
                    sheet.value(row, column, value.toString());
                }
            }
        }
    }
}
