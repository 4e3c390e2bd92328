package cellfarm.analysis.table;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;

/** The data sheets of an xlsx file, one after another. Numbers and dates come as the workbook stores them. */
final class WorkbookGrid implements Grid {
    private static final int EXAMINED_ROWS = 400;
    /** They are held in memory, unlike the sheets. */
    private static final long MOST_SHARED_TEXT_BYTES = 64 << 20;

    private final Path file;
    private final List<String> sheets = new ArrayList<>();
    private List<Row> firstRows = List.of();

    WorkbookGrid(Path file, String wanted, ToIntFunction<Row> headerScore, int enough) {
        this.file = file;
        withWorkbook(workbook -> {
            requireBounded();
            List<String> names = workbook.getSheets().map(Sheet::getName).toList();
            if (!wanted.isEmpty() && !names.contains(wanted)) {
                throw problem("it has no sheet '" + wanted + "'." + Suggestions.didYouMeanOrList(wanted, names));
            }
            int best = -1;
            for (Sheet sheet : workbook.getSheets()
                    .filter(one -> wanted.isEmpty() || wanted.equals(one.getName()))
                    .toList()) {
                List<Row> rows;
                try (Stream<Row> all = rowsOf(sheet)) {
                    rows = all.limit(EXAMINED_ROWS).toList();
                }
                int score = rows.stream().mapToInt(headerScore).max().orElse(0);
                // Summaries have the data's headings, and a row for each step or cycle.
                score = score >= enough && sheet.getName().matches("(?i).*(statistic|summary).*") ? enough : score;
                if (score > best) {
                    best = score;
                    firstRows = rows;
                    sheets.clear();
                }
                if (score == best && (score >= enough || sheets.isEmpty())) {
                    sheets.add(sheet.getName());
                }
            }
        });
        // A long test goes on in Channel_1_2 or record_1; another name is another cell.
        if (sheets.stream()
                .anyMatch(name ->
                        !stem(name).equals(stem(sheets.get(0))) && !stem(name).equals(sheets.get(0)))) {
            throw problem("several sheets hold data: " + String.join(", ", sheets)
                    + "; choose one with --sheet, or save it alone");
        }
    }

    private static String stem(String sheet) {
        return sheet.matches("(?i)channel.\\d+") ? sheet : sheet.replaceFirst("_+\\d+$", "");
    }

    @Override
    public List<Row> firstRows() {
        return firstRows;
    }

    @Override
    public Optional<DecimalMark> decimalMark(List<String> cells) {
        return DecimalMark.of(cells, Separator.TAB);
    }

    @Override
    public void forEachRow(ObjDoubleConsumer<Row> consumer) {
        withWorkbook(workbook -> {
            for (String name : sheets) {
                try (Stream<Row> rows = rowsOf(workbook.findSheet(name).orElseThrow())) {
                    rows.forEach(row -> consumer.accept(row, (double) sheets.indexOf(name) / sheets.size()));
                }
            }
        });
    }

    /** The rows as tab-separated lines under their own numbers, for a table small enough to be held. */
    String asText() {
        StringBuilder text = new StringBuilder();
        int[] line = {1};
        forEachRow((row, share) -> {
            text.append("\n".repeat(Math.max(text.isEmpty() ? 0 : 1, row.line() - line[0])));
            line[0] = row.line();
            row.cells()
                    .forEach(cell -> text.append('"')
                            .append(cell.replace("\"", "\"\"").replaceAll("\\R", " "))
                            .append("\"\t"));
            if (text.length() > MOST_SHARED_TEXT_BYTES) {
                throw problem("this table holds over 64 MiB, which is the limit in a workbook; save it as CSV");
            }
        });
        return text.toString();
    }

    private static Stream<Row> rowsOf(Sheet sheet) throws IOException {
        return sheet.openStream()
                .map(row -> new Row(
                        row.getRowNum(),
                        row.stream()
                                .map(cell -> cell == null ? "" : cell.getText().strip())
                                .toList()))
                .filter(row -> row.width() > 0);
    }

    private void requireBounded() throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : zip.stream()
                    .filter(one -> one.getName().endsWith("sharedStrings.xml"))
                    .toList()) {
                try (InputStream text = zip.getInputStream(entry)) {
                    if (text.skip(MOST_SHARED_TEXT_BYTES) == MOST_SHARED_TEXT_BYTES) {
                        throw problem("it holds over 64 MiB of text cells, which is the limit; save the data as CSV");
                    }
                }
            }
        }
    }

    @FunctionalInterface
    private interface Use {
        void accept(ReadableWorkbook workbook) throws IOException;
    }

    private void withWorkbook(Use use) {
        try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile())) {
            use.accept(workbook);
        } catch (IOException | org.dhatim.fastexcel.reader.ExcelReaderException e) {
            throw problem("it is a damaged workbook, or another kind of archive; save it again as .xlsx or CSV");
        }
    }

    private BadInputException problem(String message) {
        return new BadInputException(file.toString(), 0, message);
    }
}
