package cellfarm.orchestrator.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.core.input.BundledFiles;
import cellfarm.orchestrator.export.Spreadsheets;
import cellfarm.schema.history.ResultTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A report, written from top to bottom: one HTML file that needs nothing else, and a workbook of the same figures. */
public final class Report {
    private static final int DIGITS = 4;
    private static final int MOST_DECIMALS = 9;
    private static final int WIDE_COLUMNS = 9;

    /** A named figure in words, such as "Accepted" and "187 of 200". */
    public record Fact(String name, String value) {}

    private final String title;
    private final Markup body = new Markup();
    private final List<List<@Nullable Object>> summary = new ArrayList<>();
    private final List<ResultTable> sheets = new ArrayList<>();

    /** The kind is what it reports on, such as "Screening report". */
    public Report(String kind, String title, Instant madeAt) {
        this.title = title;
        body.add(
                "<header><p class='kind'>?</p><h1>?</h1><p class='quiet'>Made by cellfarm on ? UTC</p></header>\n",
                kind,
                title,
                Wording.time(madeAt));
        summary.add(List.of(kind, title));
        summary.add(List.of("Made / UTC", madeAt));
    }

    public Report section(String heading) {
        body.add("<h2>?</h2>\n", heading);
        return this;
    }

    public Report text(String paragraph) {
        body.add("<p>?</p>\n", paragraph);
        return this;
    }

    /** What whoever signs must not miss. It is in the workbook too. */
    public Report warning(String paragraph) {
        body.add("<p class='warning'><strong>Note:</strong> ?</p>\n", paragraph);
        summary.add(List.of("Note", paragraph));
        return this;
    }

    /** A file exactly as it was given. */
    public Report verbatim(String text) {
        body.add("<pre>?</pre>\n", text);
        return this;
    }

    /** A few results in large type. */
    public Report headline(Fact... facts) {
        return facts("headline", facts);
    }

    public Report facts(Fact... facts) {
        return facts("facts", facts);
    }

    /** Two to a row. */
    public Report charts(List<Chart> charts) {
        body.add("<div class='charts'>");
        charts.forEach(chart -> body.add("?\n", ChartDrawing.of(chart)));
        body.add("</div>\n");
        return this;
    }

    /**
     * Shown, and a sheet of the workbook with every digit. A column such as {@code capacity_ah} is headed with its unit.
     * The table's name is the sheet's: up to 31 characters, and no other's.
     */
    public Report table(ResultTable table) {
        List<Integer> columns =
                IntStream.range(0, table.columns().size()).boxed().toList();
        List<Integer> decimals =
                columns.stream().map(column -> decimals(table, column)).toList();
        body.add("<table class='?'><thead><tr>", columns.size() >= WIDE_COLUMNS ? "wide" : "");
        columns.forEach(column -> body.add(
                "<th class='?'>?</th>",
                decimals.get(column) < 0 ? "" : "n",
                Wording.heading(table.columns().get(column))));
        body.add("</tr></thead><tbody>\n");
        for (List<@Nullable Object> row : table.rows()) {
            body.add("<tr>");
            columns.forEach(column -> body.add(
                    decimals.get(column) < 0 ? "<td>?</td>" : "<td class='n'>?</td>",
                    Wording.value(row.get(column), Math.max(0, decimals.get(column)))));
            body.add("</tr>\n");
        }
        body.add(
                table.rows().isEmpty()
                        ? "<tr><td class='quiet'>None</td></tr></tbody></table>\n"
                        : "</tbody></table>\n");
        return sheet(table);
    }

    /** For the workbook alone. */
    public Report sheet(ResultTable table) {
        sheets.add(table);
        return this;
    }

    /** Lines for a name, a date and a signature in each role, such as "Tested by". */
    public Report signatures(String... roles) {
        body.add("<div class='signatures'>");
        for (String role : roles) {
            body.add("<div><strong>?</strong><span>Name</span><span>Date</span><span>Signature</span></div>", role);
        }
        body.add("</div>\n");
        return this;
    }

    public byte[] html() {
        return new Markup()
                .add("""
<!DOCTYPE html>
<html lang='en'><head><meta charset='utf-8'>
<meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'">
<meta name='viewport' content='width=device-width, initial-scale=1'>
<title>?</title><style>?</style></head>
<body>?</body></html>
""", title, new Markup().add(BundledFiles.text(Report.class, "report.css")), body)
                .toString()
                .getBytes(UTF_8);
    }

    public byte[] xlsx() {
        List<ResultTable> all = new ArrayList<>(List.of(new ResultTable("summary", List.of("name", "value"), summary)));
        all.addAll(sheets);
        return Spreadsheets.xlsx(all);
    }

    private Report facts(String style, Fact... facts) {
        body.add("<dl class='?'>", style);
        for (Fact fact : facts) {
            body.add("<div><dt>?</dt><dd>?</dd></div>", fact.name(), fact.value());
            summary.add(List.of(fact.name(), fact.value()));
        }
        body.add("</dl>\n");
        return this;
    }

    /** One number of decimals for a column, so that its digits line up; −1 for a column that is not of numbers. */
    private static int decimals(ResultTable table, int column) {
        List<Object> values = table.rows().stream()
                .map(row -> row.get(column))
                .filter(Objects::nonNull)
                .toList();
        if (values.isEmpty() || !values.stream().allMatch(Number.class::isInstance)) {
            return -1;
        }
        double[] sizes = values.stream()
                .mapToDouble(value -> Math.abs(((Number) value).doubleValue()))
                .filter(size -> size > 0 && Double.isFinite(size))
                .sorted()
                .toArray();
        if (java.util.Arrays.stream(sizes).allMatch(size -> size == Math.rint(size))) {
            return 0;
        }
        return (int) Math.max(0, Math.min(MOST_DECIMALS, DIGITS - 1 - Math.floor(Math.log10(sizes[sizes.length / 2]))));
    }
}
