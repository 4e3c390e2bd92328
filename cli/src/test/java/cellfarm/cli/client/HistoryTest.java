package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.importing.Importer;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.analysis.worker.Worker;
import cellfarm.cli.Cli;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.Upload;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in; history, forecasts and exports out; with a real API, database and worker. */
class HistoryTest {
    private static ServedFarm farm;
    private static Worker worker;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        farm = new ServedFarm();
        worker = Worker.start(farm.database);
    }

    @AfterAll
    static void stop() {
        worker.close();
        farm.close();
    }

    private static Cli run(Object... args) {
        return Cli.run(Stream.concat(Stream.of(args), Stream.of("--url", farm.url, "--token", farm.token, "--json"))
                .toArray());
    }

    private JsonNode store(String cell, CyclerLog log, Object... flags) throws IOException {
        Path file = log.save(Files.createTempFile(folder, "log", ".csv"));
        JsonNode outcome = run(Stream.concat(
                                Stream.of("import", file, "--cell", cell, "--cell-type", "nmc-20ah"), Stream.of(flags))
                        .toArray())
                .json()
                .at("/imports/0");
        Eventually.until(
                "it is analysed",
                () -> farm.client
                                .run(outcome.path("run").asLong())
                                .path("analysis_pending")
                                .asInt()
                        == 0);
        assertThat(farm.client.run(outcome.path("run").asLong()).path("analysis_failures"))
                .isEmpty();
        return outcome;
    }

    private static JsonNode table(String owner, String name) {
        return farm.client.connection.get(owner + "/tables/" + name).path(name);
    }

    private static long count(String table) {
        return farm.database
                .jdbi()
                .withHandle(sql -> sql.select("SELECT count(*) FROM " + table)
                        .mapTo(Long.class)
                        .one());
    }

    private static CyclerLog ageing(String start, int firstCycle, int lastCycle) {
        CyclerLog log = new CyclerLog(start);
        for (int cycle = firstCycle; cycle <= lastCycle; cycle++) {
            log.capacityAh = 20 - 0.05 * (cycle - 1);
            log.cycle(20);
        }
        return log;
    }

    @Test
    void filesInAnyOrderMakeOneHistoryWithAForecast() throws IOException {
        long later = store("A ä1", ageing("2025-03-01T00:00:00Z", 16, 30))
                .path("run")
                .asLong();
        store("A ä1", ageing("2025-01-01T00:00:00Z", 1, 15));
        Eventually.until("all is worked through", () -> count("jobs WHERE state = 'waiting'") == 0);

        JsonNode cycles = table("cells/" + FarmConnection.encode("A ä1"), "cycles");
        assertThat(cycles.findValues("cell_cycle"))
                .extracting(JsonNode::asInt)
                .containsExactlyElementsOf(IntStream.rangeClosed(1, 30).boxed().toList());
        assertThat(cycles.get(20).path("run_id").asLong()).isEqualTo(later);
        assertThat(cycles.get(20).path("coulombic_efficiency").asDouble()).isCloseTo(1, within(0.006));
        assertThat(cycles.get(20).path("cv_share").asDouble()).isBetween(0.01, 0.15);
        assertThat(cycles.get(20).path("cc_share").asDouble()
                        + cycles.get(20).path("cv_share").asDouble())
                .isCloseTo(1, within(0.005));
        JsonNode state = run("cell", "show", "A ä1").json();
        assertThat(state.at("/health/0/name").asText()).isEqualTo("capacity_ah");
        assertThat(state.at("/health/0/soh_pct").asDouble()).isCloseTo(100 * 18.55 / 20, within(0.3));
        assertThat(state.at("/life/0/last_cycle").asInt()).isEqualTo(30);
        assertThat(state.at("/life/0/end_of_life_cycle").asInt()).isCloseTo(81, within(6));
        assertThat(table("runs/" + later, "peaks").findValuesAsText("curve")).contains("dq_dv");
    }

    @Test
    void pulsesRestsAndRatesGiveTheCellsOwnFigures() throws IOException {
        CyclerLog log = new CyclerLog("2025-01-01T00:00:00Z")
                .cycle(4)
                .cycle(20)
                .hold(10, 3600, 30)
                .hold(0, 1200, 20)
                .hold(-20, 10, 0.1)
                .hold(0, 600, 0.1)
                .hold(-4, 10, 0.1)
                .hold(-20, 1, 0.1)
                .hold(0, 600, 10)
                .leak(0.004, 48);
        long runId = store("B1", log).path("run").asLong();

        Map<String, Double> first = new HashMap<>();
        table("runs/" + runId, "indicators")
                .valueStream()
                .filter(row -> row.path("step_count").asInt() > 12
                        || !row.path("name").asText().startsWith("relax"))
                .forEach(row -> first.putIfAbsent(
                        row.path("name").asText(), row.path("value").asDouble()));
        double tenS = CyclerLog.SERIES_OHM
                + CyclerLog.FAST_OHM * (1 - Math.exp(-5))
                + CyclerLog.SLOW_OHM * (1 - Math.exp(-10 / 60.0));
        assertThat(first.get("resistance_10s_ohm")).as(first.toString()).isCloseTo(tenS, withinPercentage(3));
        assertThat(first.get("dc_resistance_ohm"))
                .isCloseTo(CyclerLog.SERIES_OHM + CyclerLog.FAST_OHM * (1 - Math.exp(-0.5)), withinPercentage(3));
        assertThat(first.get("discharge_power_w")).isBetween(550.0, 700.0);
        assertThat(first.get("relaxation_fast_s")).isCloseTo(CyclerLog.FAST_S, withinPercentage(2));
        assertThat(first.get("relaxation_fast_ohm")).isCloseTo(CyclerLog.FAST_OHM, withinPercentage(2));
        assertThat(first.get("relaxation_slow_ohm")).isCloseTo(CyclerLog.SLOW_OHM, withinPercentage(2));
        assertThat(first.get("self_discharge_a")).isCloseTo(0.004, withinPercentage(15));
        assertThat(first.get("peukert_exponent")).isBetween(1.0, 1.02);
        assertThat(first.get("bulk_capacitance_f"))
                .isCloseTo(72_000 * 4.14 / ((4.14 * 4.14 - 9) / 2), withinPercentage(2));

        Eventually.until(
                "the filter has seen it all", () -> count("soc_filters WHERE finished AND run_id = " + runId) == 1);
        JsonNode soc = run("cell", "show", "B1").json().at("/soc/0");
        assertThat(soc.path("soc_pct").asDouble())
                .isCloseTo(49.2, within(2 * soc.path("sigma_pct").asDouble()));
        assertThat(run("cell", "duty", "B1", "--discharge", "50 A", "--for", "10 s")
                        .json()
                        .path("verdict")
                        .asText())
                .isEqualTo("met");
        assertThat(run("cell", "duty", "B1", "--discharge", "1C", "--for", "1 h")
                        .json()
                        .path("verdict")
                        .asText())
                .isEqualTo("not_met");
    }

    @Test
    void importingAgainChangesNothingAndALongerExportReplacesTheShorter() throws IOException {
        long runId =
                store("C1", ageing("2025-01-01T00:00:00Z", 1, 2)).path("run").asLong();
        long chunks = count("chunks");

        JsonNode again = store("C1", ageing("2025-01-01T00:00:00Z", 1, 2));
        assertThat(again.path("unchanged").asBoolean()).isTrue();
        assertThat(again.path("run").asLong()).isEqualTo(runId);
        assertThat(count("chunks")).isEqualTo(chunks);

        assertThat(store("C1", ageing("2025-01-01T00:00:00Z", 1, 3))
                        .at("/replaced/0")
                        .asLong())
                .isEqualTo(runId);
        assertThat(table("cells/C1", "cycles")).hasSize(3);
    }

    @Test
    void aFailedImportLeavesNothing() throws IOException {
        Path file = ageing("2025-01-01T00:00:00Z", 1, 2).save(folder.resolve("wrong cell.csv"));
        long runs = count("runs");
        Cli refused = run("import", file, "--cell", "D1", "--cell-type", "nimh-1.85ah");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("wrong cell.csv", "is not that of nimh-1.85ah");

        run("cell", "add", "D2", "--cell-type", "nmc-20ah").json();
        Upload upload = new Upload(file, "log.csv", "D2", TestRun.CELL_TYPE, Map.of(), null);
        assertThatThrownBy(() -> Importer.store(farm.database, upload, share -> {
                    if (share > 0.95) {
                        throw new IllegalStateException("a failure near the end");
                    }
                }))
                .hasMessageContaining("near the end");
        assertThat(count("runs")).isEqualTo(runs);
    }

    @Test
    void exportsHoldTheSamplesAndKeepTextAsText() throws IOException {
        JsonNode stored = store("E1", ageing("2025-01-01T00:00:00Z", 1, 2));
        long runId = stored.path("run").asLong();
        farm.database.jdbi().useHandle(sql -> sql.execute("UPDATE steps SET block = '=1+1' WHERE run_id = ?", runId));

        run("export", runId, "--out", folder.resolve("e.bdf.csv")).json();
        JsonNode back = Cli.run("analyze", "cycles", folder.resolve("e.bdf.csv"), "--json")
                .json();
        assertThat(back.path("discharge_ah").asDouble())
                .isCloseTo(farm.client.run(runId).path("discharge_ah").asDouble(), within(1e-6));
        assertThat(back.path("cycles")).hasSize(2);

        run("export", runId, "--out", folder.resolve("e.bdf.parquet")).json();
        try (Stream<Map<String, Object>> rows = blue.strategic.parquet.ParquetReader.streamContent(
                folder.resolve("e.bdf.parquet").toFile(), new RowsAsMaps())) {
            assertThat(rows.toList())
                    .hasSize(stored.path("samples").asInt())
                    .first()
                    .satisfies(row -> assertThat(row)
                            .containsEntry("Current / A", 10.0)
                            .containsEntry("Step Type", "CC_CHG")
                            .containsEntry("Cycle Count / 1", 1L));
        }

        run("summary", runId, "--table", "steps", "--out", folder.resolve("steps.csv"))
                .json();
        assertThat(Files.readString(folder.resolve("steps.csv")))
                .contains(",'=1+1,")
                .doesNotContain(",=1+1");
        run("summary", runId, "--out", folder.resolve("all.xlsx")).json();
        try (org.dhatim.fastexcel.reader.ReadableWorkbook workbook = new org.dhatim.fastexcel.reader.ReadableWorkbook(
                folder.resolve("all.xlsx").toFile())) {
            org.dhatim.fastexcel.reader.Cell block =
                    workbook.findSheet("steps").orElseThrow().read().get(1).getCell(4);
            assertThat(block.asString()).isEqualTo("=1+1");
            assertThat(block.getFormula()).isNull();
        }
    }

    @Test
    void aPublishedModelIsAppliedToNewSpectraAndTheFarmsOwnTrainOne() throws IOException {
        StringBuilder table = new StringBuilder("spectrum,cell,soh_pct,frequency_hz,real_ohm,imag_ohm\n");
        for (int spectrum = 0; spectrum < 30; spectrum++) {
            double arcOhm = 0.001 + 5e-5 * spectrum;
            for (double frequencyHz : new double[] {0.3, 1, 3, 10, 30}) {
                double turn = frequencyHz / 3;
                table.append(String.format(
                        Locale.ROOT,
                        "s%d,c%d,%d,%s,%s,%s%n",
                        spectrum,
                        spectrum % 5,
                        100 - spectrum,
                        frequencyHz,
                        0.001 + arcOhm / (1 + turn * turn),
                        -arcOhm * turn / (1 + turn * turn)));
            }
        }
        Path model = folder.resolve("soh.json");
        Cli.run(
                        "model",
                        "train",
                        Files.writeString(folder.resolve("z.csv"), table),
                        "--target",
                        "soh_pct",
                        "--group",
                        "cell",
                        "--out",
                        model,
                        "--json")
                .json();
        assertThat(run("model", "publish", folder.resolve("z.csv"), "--cell-type", "nmc-20ah")
                        .status())
                .isEqualTo(2);
        run("model", "publish", model, "--cell-type", "nmc-20ah").json();

        for (double arcOhm : new double[] {0.0015, 0.0015, 0.00151, 0.00149, 0.0015, 0.0015, 0.003, 0.003}) {
            sweep("F1", arcOhm);
        }

        JsonNode predictions = table("cells/F1", "predictions");
        assertThat(predictions.get(0).path("value").asDouble()).isCloseTo(90, within(1.0));
        assertThat(predictions.get(7).path("out_of_range").asBoolean()).isTrue();
        assertThat(table("cells/F1", "warnings").get(0).path("warning").asText())
                .contains("two-arcs.", "where its trend gives");
        for (int cell = 2; cell <= 5; cell++) {
            sweep("F" + cell, 0.001 + 0.0004 * cell);
        }
        Path own = folder.resolve("own.csv");
        run("summary", "--cell-type", "nmc-20ah", "--out", own).json();
        assertThat(SpectrumFile.read(own).spectra())
                .hasSize(12)
                .allMatch(one -> one.number("soc_pct").isPresent());
        JsonNode found = Cli.run(
                        "model", "train", own, "--target", "soh_pct", "--group", "cell", "--out", model, "--json")
                .json()
                .path("cross_validation");
        assertThat(found.path("groups").asInt()).isEqualTo(5);
        assertThat(found.path("rmse").asDouble())
                .isLessThan(found.path("baseline_rmse").asDouble() / 2);
    }

    /** A spectrum, and on the same day a capacity that falls as the arc grows. */
    private static void sweep(String cell, double arcOhm) {
        long runId = SweptRun.store(farm.database, cell, arcOhm);
        Eventually.until(
                "it is analysed",
                () -> farm.client.run(runId).path("analysis_pending").asInt() == 0);
        farm.database
                .jdbi()
                .useHandle(sql -> sql.execute(
                        "INSERT INTO measurements SELECT id, 1, 'capacity_ah', cell_id, 1, started_at, ?, 0.02, 'Ah', 'test' FROM runs WHERE id = ?",
                        22 - 2000 * arcOhm,
                        runId));
    }

    @Test
    void aRunningTestHasAFilteredSocAndCanBeExported() throws IOException {
        double restedV = TestRun.CELL_TYPE.ocv().voltageAtV(0.8);
        TestRun run = TestRun.assigned(farm.database, "G1", "ch-G1").started();
        run.add(new RunEvent.StepStarted(0, 1, 1, StepType.REST, 1, "rest", "", Totals.ZERO))
                .add(Chunk.of(
                        1,
                        TestRun.CALIBRATION,
                        Totals.ZERO,
                        Totals.ZERO,
                        IntStream.range(0, 600)
                                .mapToObj(timeS -> new Sample(
                                        timeS * 1_000_000L, (int) (1e6 * restedV), 0, new int[] {250, 250, 250, 250, 250
                                        }))
                                .toList()))
                .store(farm.database);
        farm.hear("ch-G1", ChannelStatus.State.RUNNING, "", run.id(), Instant.now());
        farm.addChannel("idle");
        farm.hear("idle", ChannelStatus.State.IDLE, "", 0, Instant.now());

        Eventually.until(
                "the filter speaks",
                () -> live("ch-G1").path("soc_method").asText().equals("filter"));
        assertThat(live("ch-G1").path("soc_pct").asDouble()).isCloseTo(80, within(2.0));
        assertThat(live("ch-G1").path("soc_sigma_pct").asDouble()).isBetween(0.3, 4.0);
        assertThat(live("idle").path("soc_pct").isNull())
                .as("an empty channel has none")
                .isTrue();

        run("export", run.id(), "--out", folder.resolve("g.bdf.csv")).json();
        assertThat(Files.readAllLines(folder.resolve("g.bdf.csv"))).hasSize(601);
    }

    private static JsonNode live(String channel) {
        return farm.client
                .connection
                .get("channels")
                .path("channels")
                .valueStream()
                .filter(each -> each.path("name").asText().equals(channel))
                .findFirst()
                .orElseThrow()
                .path("live");
    }

    private static final class RowsAsMaps
            implements blue.strategic.parquet.Hydrator<Map<String, Object>, Map<String, Object>, String[]> {
        @Override
        public Map<String, Object> start() {
            return new HashMap<>();
        }

        @Override
        public Map<String, Object> add(Map<String, Object> row, String[] path, Object value) {
            row.put(path[0], value);
            return row;
        }

        @Override
        public Map<String, Object> finish(Map<String, Object> row) {
            return row;
        }
    }
}
