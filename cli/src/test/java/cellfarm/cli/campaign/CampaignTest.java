package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.schema.TestRun;
import cellfarm.schema.queue.StoredAssignments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignTest {
    private static final String CYCLING = "{discharge_rate: 1C}";
    private static final String LAST_CYCLES =
            "SELECT source #>> '{parameters,cycles}' FROM runs JOIN regimes ON regimes.id = regime_id ORDER BY runs.id DESC LIMIT 1";

    @TempDir
    @SuppressWarnings("NullAway.Init") // Set by JUnit.
    private Path folder;

    @Test
    void storedCellsShareAChannelAndRetire() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1")) {
            lab.addChamber("oven");
            Path file = lab.file(
                    "[A, B]", "{temperature: 45 °C, storage_soc: 50 %}", "28 days", "{soh: 80 %, resistance: 150 %}");
            assertThat(lab.ask("plan", file)).contains("1 shared by stored cells", "oven at 45 °C");
            assertThat(lab.ask("start", file)).contains("[ ] Load A on channel c1.", "cellfarm campaign confirm 1 A");
            assertThat(lab.cli("start", file).err()).contains("Cell A is in campaign 1");
            assertThat(lab.cli("confirm", 1, "A", "B").status()).isEqualTo(2);
            assertThat(lab.openNotices())
                    .singleElement()
                    .asString()
                    .startsWith("action")
                    .contains("Load A on channel c1.");

            lab.ask("confirm", 1, "A");
            assertThat(lab.openNotices()).isEmpty();
            lab.test("A", 20, 0.004);
            lab.end("A", 0, RunState.FINISHED);
            assertThat(lab.tasks())
                    .containsExactly("Take A off channel c1 and store it in chamber oven.", "Load B on channel c1.");
            lab.ask("confirm", 1, "A", "B");
            assertThat(lab.cell("A").reason()).contains("chamber oven");
            lab.settleChambers();
            lab.test("B", 19, 0.004);
            lab.end("B", 0, RunState.FINISHED);
            lab.ask("confirm", 1, "B");
            lab.settleChambers();
            assertThat(lab.column("SELECT name FROM channels WHERE cell_id IS NULL"))
                    .containsExactly("c1");

            lab.passDays(27);
            assertThat(lab.tasks()).isEmpty();
            lab.passDays(3);
            assertThat(lab.tasks()).containsExactly("Take A out of chamber oven and load it on channel c1.");
            lab.ask("confirm", 1, "A");
            RegimeSource afterTheOven = Json.read(
                    lab.column("SELECT source FROM runs JOIN regimes ON regimes.id = regime_id ORDER BY runs.id DESC")
                            .get(0),
                    RegimeSource.class);
            assertThat(Nodes.stepsIn(RegimeReader.read(afterTheOven, TestRun.CELL_TYPE)
                                    .steps())
                            .map(Step::text))
                    .first()
                    .asString()
                    .startsWith("Rest for 10800 s");
            lab.test("A", 15, 0.005);
            lab.ask("confirm", 1, "A", "B");
            lab.test("B", 18, 0.0061);

            assertThat(lab.status().cells())
                    .extracting(CampaignStatus.OfCell::reason)
                    .containsExactly("its capacity is 75.0 % of its first", "its resistance is 153 % of its first");
            assertThat(lab.cell("A").days()).isCloseTo(30, within(0.1));
            assertThat(lab.openNotices()).anyMatch(notice -> notice.startsWith("finish"));
            assertThat(lab.ask("status")).contains("finished", "100 %");
            assertThat(lab.ask("results", 1)).contains("84.9 ± 14.0");
            checkReports(lab);
        }
    }

    @Test
    void aTripHoldsItsCellUntilSomebodyDecides() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2", "c3")) {
            lab.ask("start", lab.file("[A, B]", CYCLING, "10 cycles", "{cycles: 15}"));
            lab.ask("confirm", 1, "A", "B");
            lab.end("B", 0, RunState.FINISHED);
            lab.analyse();
            assertThat(lab.cell("B").reason()).contains("gave no capacity");
            lab.ask("withdraw", 1, "B", "--reason", "dented");
            assertThat(lab.tasks()).containsExactly("Take B off channel c2: it is withdrawn.");

            lab.test("A", 20, 0.004);
            lab.end("A", 4, RunState.TRIPPED);
            lab.step();
            assertThat(lab.column("SELECT id FROM runs WHERE state = 'queued'")).isEmpty();
            assertThat(lab.ask("status", 1)).contains("held", "tripped: too hot");
            assertThat(lab.openNotices())
                    .filteredOn(notice -> notice.contains("holds cell"))
                    .singleElement()
                    .asString()
                    .contains("cell A");

            lab.ask("move", 1, "A", "--channel", "c3");
            lab.ask("retry", 1, "A");
            assertThat(lab.tasks()).contains("Take A off channel c1 and load it on channel c3.");
            lab.ask("confirm", 1, "A");
            assertThat(lab.column(LAST_CYCLES)).containsExactly("7");
            lab.end("A", 7, RunState.FINISHED);
            lab.test("A", 19.5, 0.004);
            assertThat(lab.column(LAST_CYCLES)).containsExactly("5");
            lab.end("A", 5, RunState.FINISHED);
            lab.test("A", 19.2, 0.004);

            assertThat(lab.cell("A").reason()).isEqualTo("it has done 15 cycles");
            assertThat(lab.ask("results", 1))
                    .contains("Cell A was tested on more than one channel", "Cell B was withdrawn");
        }
    }

    @Test
    void aCellInTheWrongPlaceIsNotRunAndItsStorageIsCountedUpToThen() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2")) {
            lab.ask("start", lab.file("A", "{storage_soc: 50 %}", "28 days", "{time: 56 days}"));
            String stale = lab.status().tasks().get(0).id();
            lab.ask("confirm", 1, "A");
            lab.served.client.load("A", "c2");
            lab.step();
            assertThat(lab.column("SELECT state FROM runs")).containsExactly("stopped");
            assertThat(lab.tasks()).containsExactly("Take A off channel c2 and load it on channel c1.");
            lab.ask("confirm", 1, "A");
            lab.test("A", 20, 0.004);
            lab.end("A", 0, RunState.FINISHED);
            assertThatThrownBy(() -> lab.served.client.connection.send(
                            "POST", "campaigns/1/confirm", Map.of("tasks", List.of(stale))))
                    .hasMessageContaining("not an open task");
            lab.ask("confirm", 1, "A");

            lab.passDays(10);
            lab.served.client.load("A", "c1");
            lab.step();
            assertThat(lab.tasks()).containsExactly("Take A off channel c1 and store it in the room.");
            lab.ask("confirm", 1, "A");

            assertThat(Duration.between(
                                    Instant.now(), requireNonNull(lab.cell("A").dueAt()))
                            .toHours())
                    .isBetween(18 * 24 - 2L, 18 * 24L);
        }
    }

    @Test
    void aRunThatTheSchedulerStartsOnAnotherChannelIsStopped() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2")) {
            lab.ask("start", lab.file("A", CYCLING, "10 cycles", "{soh: 80 %}"));
            lab.ask("confirm", 1, "A");
            lab.served.client.load("A", "c2");
            new StoredAssignments(lab.served.database).assign(1, "c2", TestRun.seatEpoch(lab.served.database, "c2"));

            lab.step();
            assertThat(lab.served.commands).containsExactly("c2 STOP 1");
            new StoredAssignments(lab.served.database).confirmStop(1, "c2");
            lab.step();

            assertThat(lab.cell("A").reason()).isEqualTo("run 1 started on channel c2, and the cell belongs on c1");
        }
    }

    @Test
    void aChamberIsSharedOnlyAtOneTemperatureAndAStoredCellCanMoveToAnother() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2")) {
            lab.addChamber("old");
            lab.ask("start", lab.file("A", "{temperature: 45 °C, storage_soc: 50 %}", "28 days", "{soh: 80 %}"));
            assertThat(lab.ask(
                            "plan", lab.file("B", "{temperature: 45 °C, storage_soc: 50 %}", "28 days", "{soh: 80 %}")))
                    .contains("old at 45 °C", "c2");
            Path hotter = lab.file("B", "{temperature: 50 °C, storage_soc: 50 %}", "28 days", "{soh: 80 %}");
            assertThat(lab.cli("start", hotter).err()).contains("50 °C needs a chamber of its own");
            lab.addChamber("hot");
            lab.ask("start", hotter);
            lab.addChamber("spare");
            lab.ask("confirm", 1, "A");
            lab.test("A", 20, 0.004);
            lab.end("A", 0, RunState.FINISHED);
            lab.ask("confirm", 1, "A");
            lab.settleChambers();
            lab.passDays(5);

            assertThat(lab.cli("move", 1, "A", "--chamber", "hot").err()).contains("keeps other temperatures");
            assertThat(lab.cli("move", 1, "A", "--channel", "c2").err()).contains("kept for cell B of campaign 2");
            assertThat(lab.ask("move", 1, "A", "--chamber", "spare")).contains("Store A in chamber spare.");
            lab.ask("confirm", 1, "A");
            lab.settleChambers();

            assertThat(lab.cell("A").state()).isEqualTo("stored");
            assertThat(lab.cell("A").days()).isCloseTo(5, within(0.1));
        }
    }

    @Test
    void cellsOfAChamberKeepInStepAndALostChamberHoldsThem() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2")) {
            Path file = lab.file("[A, B]", "{temperature: 33 °C}", "10 cycles", "{soh: 80 %}");
            assertThat(lab.cli("start", file).err()).contains("line 4: 33 °C needs a chamber");
            lab.addChamber("oven", "c1", "c2");
            lab.ask("start", file);
            lab.ask("confirm", 1, "A");
            lab.settleChambers();
            lab.test("A", 20, 0.004);
            lab.settleChambers();
            assertThat(lab.cell("A").reason()).contains("cell B in its chamber");
            lab.ask("confirm", 1, "B");
            lab.settleChambers();
            lab.test("B", 20, 0.004);
            lab.step();
            lab.settleChambers();
            lab.begin("B");
            lab.end("A", 10, RunState.FINISHED);
            lab.settleChambers();
            assertThat(lab.column("SELECT set_point_c FROM chambers")).containsExactly("33");
            assertThat(lab.cell("A").runId()).isNull();

            lab.end("B", 3, RunState.STOPPED);
            lab.settleChambers();
            assertThat(lab.column("SELECT set_point_c FROM chambers")).containsExactly("25");
            assertThat(lab.cell("A").runId()).isNotNull();

            lab.addChamber("oven", "c1");
            lab.ask("retry", 1, "B");
            assertThat(lab.cell("B").reason()).contains("channel c2 was in chamber oven and is now in the room");
        }
    }

    @Test
    void pausingSparesReferenceTestsAndCancellingStopsAll() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1", "c2")) {
            lab.ask("start", lab.file("[A, B]", CYCLING, "10 cycles", "{soh: 80 %}"));
            lab.ask("confirm", 1, "A", "B");
            lab.settleChambers();
            lab.test("A", 20, 0.004);
            TestRun cycling = lab.begin("A");
            lab.begin("B");

            lab.ask("pause", 1);
            cycling.add(new RunEvent.StateChanged(1, RunState.PAUSED, "paused on request", Totals.ZERO))
                    .store(lab.served.database);
            lab.test("B", 20, 0.004);
            assertThat(lab.cell("B").reason()).isEqualTo("the campaign is paused");
            lab.ask("resume", 1);
            lab.step();
            assertThat(lab.served.commands).containsExactly("c1 PAUSE " + cycling.id(), "c1 RESUME " + cycling.id());

            assertThat(lab.cli("cancel", 1).err()).contains("--yes");
            lab.ask("cancel", 1, "--yes");
            assertThat(lab.served.commands).endsWith("c1 STOP " + cycling.id());
            assertThat(lab.tasks()).containsExactly("Take B off channel c2: it is cancelled.");
            lab.end("A", 1, RunState.STOPPED);
            assertThat(lab.ask("start", lab.file("[A, B]", CYCLING, "5 cycles", "{soh: 80 %}")))
                    .contains("campaign 2", "Nothing to move");
        }
    }

    @Test
    void noRunIsLeftQueuedOnceAPauseOrACancellationIsAnswered() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1")) {
            lab.ask("start", lab.file("A", CYCLING, "10 cycles", "{soh: 80 %}"));
            lab.ask("confirm", 1, "A");
            assertThat(lab.cli("pause", 1).status()).isZero();
            assertThat(lab.column("SELECT state FROM runs")).containsExactly("stopped");

            lab.ask("resume", 1);
            assertThat(lab.cli("cancel", 1).status()).isZero();
            assertThat(lab.column("SELECT state FROM runs")).containsExactly("stopped", "stopped");
        }
    }

    @Test
    void aPersonsPauseOutlastsTheCampaigns() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1")) {
            lab.ask("start", lab.file("A", CYCLING, "10 cycles", "{soh: 80 %}"));
            lab.ask("confirm", 1, "A");
            lab.test("A", 20, 0.004);
            TestRun cycling = lab.begin("A");
            lab.ask("pause", 1);
            cycling.add(new RunEvent.StateChanged(1, RunState.PAUSED, "paused on request", Totals.ZERO))
                    .store(lab.served.database);
            lab.served.hear("c1", ChannelStatus.State.PAUSED, "paused on request", cycling.id(), Instant.now());
            lab.served.client.connection.send("POST", "runs/" + cycling.id() + "/pause", null);

            lab.ask("resume", 1);
            assertThat(lab.served.commands).containsExactly("c1 PAUSE " + cycling.id(), "c1 PAUSE " + cycling.id());
        }
    }

    @Test
    void afterARestoreNoChamberIsSetUntilTheCampaignIsResumed() throws IOException {
        try (ScriptedFarm lab = new ScriptedFarm(folder, "c1")) {
            lab.addChamber("oven");
            lab.ask("start", lab.file("A", "{temperature: 45 °C, storage_soc: 50 %}", "28 days", "{soh: 80 %}"));
            lab.ask("confirm", 1, "A");
            lab.test("A", 20, 0.004);
            lab.end("A", 0, RunState.FINISHED);
            lab.ask("confirm", 1, "A");
            lab.settleChambers();

            lab.execute("""
                    UPDATE campaigns SET state = 'paused'; UPDATE chambers SET set_point_c = NULL;
                    UPDATE chamber_stays SET wanted_c = NULL""");
            lab.step();
            lab.settleChambers();
            assertThat(lab.column("SELECT name FROM chambers WHERE set_point_c IS NULL"))
                    .containsExactly("oven");

            lab.ask("resume", 1);
            lab.settleChambers();
            assertThat(lab.column("SELECT set_point_c FROM chambers")).containsExactly("45");
        }
    }

    @Test
    void orchestratorsThatStepAtOnceSubmitEachRunOnce() throws IOException {
        String[] channels =
                IntStream.rangeClosed(1, 8).mapToObj(number -> "c" + number).toArray(String[]::new);
        try (ScriptedFarm lab = new ScriptedFarm(folder, channels)) {
            lab.ask("start", lab.file("A1..A8", CYCLING, "10 cycles", "{soh: 80 %}"));
            lab.status().tasks().forEach(task -> lab.served.client.load(task.cell(), requireNonNull(task.channel())));

            Stream.generate(() -> CompletableFuture.runAsync(lab::step, work -> new Thread(work).start()))
                    .limit(4)
                    .toList()
                    .forEach(CompletableFuture::join);

            assertThat(lab.column("SELECT cell_id FROM runs")).hasSize(8).doesNotHaveDuplicates();
        }
    }

    private void checkReports(ScriptedFarm lab) throws IOException {
        Path html = folder.resolve("out/report.html");
        Path xlsx = folder.resolve("report.xlsx");
        lab.ask("report", 1, "--out", html, "--out", xlsx);

        assertThat(Files.readString(html))
                .contains("&lt;b&gt;trial: reference test", "<svg", "Calibration", "Signature")
                .doesNotContain("<b>");
        try (org.dhatim.fastexcel.reader.ReadableWorkbook book =
                new org.dhatim.fastexcel.reader.ReadableWorkbook(xlsx.toFile())) {
            assertThat(book.findSheet("reference tests").orElseThrow().read()).hasSize(5);
            assertThat(book.findSheet("stress").orElseThrow().read()).hasSize(3);
        }
        assertThat(lab.cli("report", 1, "--out", "report.pdf").status()).isEqualTo(2);
        assertThat(lab.cli("report", 9).err()).contains("there is no campaign 9");
    }
}
