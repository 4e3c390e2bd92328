package cellfarm.orchestrator.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.orchestrator.report.Chart.Point;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.history.ResultTable;
import cellfarm.schema.report.Traceability;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String HOSTILE = "<script>'?\"";

    private static Report named(String name) {
        List<Point> fade = IntStream.range(0, 9)
                .mapToObj(at -> new Point(50 * at, 100 - 2.4 * at, 99.5 - 2.6 * at, 100.5 - 2.2 * at))
                .toList();
        return new Report("Ageing report", name, Instant.EPOCH)
                .headline(new Report.Fact(name, Wording.withSigma(54.83, 1.26)))
                .section(name)
                .text(name)
                .warning(name)
                .verbatim(name)
                .charts(List.of(
                        new Chart(name, name, "SoH / %")
                                .band(name, fade)
                                .line(name, fade)
                                .dots(name, fade)
                                .ruleAtY(name, 80),
                        Chart.histogram(
                                        "Spread",
                                        "Capacity / Ah",
                                        new Random(1)
                                                .doubles(200, 19, 21)
                                                .boxed()
                                                .toList())
                                .ruleAtX("least", 18.5)))
                .table(new ResultTable(
                        "cells",
                        List.of("cell", "capacity_ah", "soh_pct"),
                        List.of(Arrays.asList(name, 19.61234, null), Arrays.asList("=1+1", 20.0, Double.NaN))))
                .signatures(name);
    }

    @Test
    void usersTextStaysText(@TempDir Path folder) throws IOException {
        String html = new String(named(HOSTILE).html(), UTF_8);
        assertThat(html).doesNotContain("<script").contains("<h1>&lt;script&gt;&#39;?&quot;</h1>");
        assertThat(html.replace("&lt;script&gt;&#39;?&quot;", "plain"))
                .isEqualTo(new String(named("plain").html(), UTF_8));
        try (ZipFile workbook = new ZipFile(
                Files.write(folder.resolve("a.xlsx"), named(HOSTILE).xlsx()).toFile())) {
            StringBuilder parts = new StringBuilder();
            for (ZipEntry part : workbook.stream().toList()) {
                parts.append(new String(workbook.getInputStream(part).readAllBytes(), UTF_8));
            }
            assertThat(parts).contains("=1+1", "19.61234").doesNotContain("<f>").doesNotContain("NaN");
        }
    }

    @Test
    void tablesNameTheirUnitsAndLineUpTheirDigits() {
        assertThat(new String(named("plain").html(), UTF_8))
                .contains("Capacity / Ah", "SoH / %", ">19.61<", ">20.00<", "54.8 ± 1.3")
                .doesNotContain("http://", "https://", "NaN");
    }

    @Test
    void chartsCopeWithNothingAndWithOneValue() {
        String html = new String(
                new Report("", "", Instant.EPOCH)
                        .charts(List.of(
                                Chart.histogram("none", "", List.of()),
                                Chart.histogram("one", "", List.of(3.0, Double.NaN)),
                                new Chart("log", "", "")
                                        .logarithmicY()
                                        .dots("", List.of(new Point(1, 0), new Point(2, 5, -1, 9)))))
                        .html(),
                UTF_8);
        assertThat(html).containsOnlyOnce("Nothing has been measured").doesNotContain("NaN", "Infinity");
    }

    @Test
    void aRunIsTracedToItsRegimeChannelAndCalibration() {
        try (Database database = TestDatabase.fresh()) {
            long runId = TestRun.assigned(database, "A1", "ch1")
                    .started()
                    .store(database)
                    .id();
            assertThat(Traceability.ofRuns(database, List.of(runId)).objects())
                    .singleElement()
                    .satisfies(row -> {
                        assertThat(row)
                                .containsEntry("run", runId)
                                .containsEntry("cell", "A1")
                                .containsEntry("channel", "ch1");
                        assertThat(row).containsEntry("calibration", "none on record");
                    });
            database.jdbi().useHandle(sql -> sql.execute("""
UPDATE run_events SET event = jsonb_set(event, '{certificates}',
    '[{"unit": 1, "version": 3, "calibrated_at": "2024-05-06T10:00:00Z", "due_at": "2025-05-06T10:00:00Z"}]')"""));
            assertThat(Traceability.ofRuns(database, List.of(runId)).objects().get(0))
                    .containsEntry("calibration", "v3 of 2024-05-06 (overdue)");
        }
    }
}
