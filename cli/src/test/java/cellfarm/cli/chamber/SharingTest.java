package cellfarm.cli.chamber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Cli;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.testing.Eventually;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.orchestrator.chamber.ChamberChore;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.ReadingRows;
import cellfarm.schema.chamber.Stay.State;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.queue.Assignments;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.StoredAssignments;
import cellfarm.simulator.chamber.SimulatedF4;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharingTest {
    private static final Database DATABASE = TestDatabase.fresh();

    private final Lab lab = new Lab(DATABASE);
    private final Chambers chambers = lab.chambers;
    private final SimulatedF4 controller = lab.oven.controller();
    private final Cells cells = new Cells(DATABASE);

    @AfterEach
    void closeLab() {
        lab.close();
    }

    @AfterAll
    static void closeDatabase() {
        DATABASE.close();
    }

    @Test
    void cellsWaitForEachOtherAndThenEachForItsOwnSensor() {
        chambers.ask("A", 25);
        chambers.ask("B", 25);
        lab.settle();
        assertThat(chambers.ask("A", 45).state()).isEqualTo(State.WAITING);
        lab.pass(3600);
        assertThat(controller.setPointC()).isEqualTo(25);
        assertThat(chambers.ask("B", 25).ready()).isTrue();

        chambers.ask("B", 45);
        lab.pass(1);
        assertThat(controller.setPointC()).isEqualTo(45);
        assertThat(chambers.ask("A", 45).state()).isEqualTo(State.CHANGING);
        lab.sense("A", 44.5);
        lab.sense("B", 43.2);
        lab.pass(600);
        assertThat(chambers.ask("A", 45).state()).isEqualTo(State.SOAKING);
        Instant steadySince = DATABASE.jdbi()
                .withHandle(
                        sql -> new StayRows(sql).of("A").orElseThrow().soak().steadySince());
        assertThat(steadySince).as("the whole soak is still to come").isEqualTo(lab.calendar.now());
        lab.sense("B", 44.2);
        lab.pass(Lab.SOAK_S);
        assertThat(chambers.ask("A", 45).ready()).isTrue();
        assertThat(chambers.ask("B", 45).state()).as("still warming").isEqualTo(State.SOAKING);
        lab.pass(Lab.SOAK_S);
        assertThat(chambers.ask("B", 45).ready()).isTrue();
    }

    @Test
    void aCellThatNeverComesNearIsHeldAndReported() {
        lab.sense("B", 30);
        lab.pass(1);
        lab.pass(7 * 3600);
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "B"), "B")).isFalse();
        assertThat(lab.openNotices()).singleElement().asString().startsWith("Cell B does not settle");
        lab.settle();
        assertThat(lab.openNotices()).isEmpty();
    }

    @Test
    void aStoredCellSoaksByTheAirAndHoldsTheChamberUntilItLeaves() {
        cells.register("S", "nmc-20ah");
        assertThat(chambers.ask("S", 45).state()).isEqualTo(State.NO_CHAMBER);
        chambers.store("S", "oven");
        chambers.ask("S", 45);
        lab.settle();
        Instant from = lab.calendar.now();
        assertThat(chambers.ask("S", 45).ready()).isTrue();
        chambers.ask("A", 25);
        lab.pass(86_400);
        double meanC = DATABASE.jdbi()
                .withHandle(sql -> new ReadingRows(sql)
                        .meanC("oven", from, lab.calendar.now())
                        .orElseThrow());
        assertThat(meanC).isCloseTo(45, within(0.01));
        assertThatThrownBy(() -> chambers.set("oven", 30)).hasMessageContaining("a campaign needs");

        cells.load("S", "B");
        assertThat(chambers.ask("B", 25).state()).isEqualTo(State.NO_CHAMBER);
        assertThat(chambers.ask("S", 45).state()).isEqualTo(State.SOAKING);
        cells.unload("B");
        lab.pass(1);
        assertThat(controller.setPointC()).isEqualTo(25);
    }

    @Test
    void peoplesSetPointsAndRunsKeepTheirOrder() {
        lab.settle();
        long atRoom = TestRun.submit(DATABASE, "A");
        chambers.set("oven", 40);
        long warm = TestRun.submit(DATABASE, "B");
        chambers.set("oven", -10);
        long cold = TestRun.submit(DATABASE, "A");
        assertThat(lab.tryStart(warm, "B")).isFalse();
        assertThat(lab.tryStart(atRoom, "A")).isTrue();
        lab.pass(60);
        assertThat(controller.setPointC()).isEqualTo(25);
        assertThatThrownBy(() -> chambers.remove("oven")).hasMessageContaining("would start at any temperature");

        lab.finish(atRoom, "A");
        lab.settle();
        assertThat(lab.oven.temperatureC()).isEqualTo(40);
        assertThat(lab.tryStart(cold, "A")).isFalse();
        assertThat(lab.tryStart(warm, "B")).isTrue();
        lab.finish(warm, "B");
        lab.settle();
        assertThat(lab.oven.temperatureC()).isEqualTo(-10);
        assertThat(lab.tryStart(cold, "A")).isTrue();
    }

    @Test
    void aSetPointBeyondACellsLimitsIsRefusedAlsoWhenTheCellComesLater() {
        assertThatThrownBy(() -> chambers.set("oven", 58))
                .isInstanceOf(BadInputException.class)
                .hasMessage("58 °C is outside the limits of cell A in chamber oven, -30 °C to 55 °C");
        assertThatThrownBy(() -> chambers.ask("A", -35)).hasMessageContaining("limits of cell");
        assertThatThrownBy(() -> chambers.setNow("oven", 90)).hasMessageContaining("range of chamber");

        cells.unload("A");
        cells.unload("B");
        chambers.set("oven", 58);
        DATABASE.jdbi()
                .useTransaction(sql ->
                        assertThatThrownBy(() -> chambers.store("B", "oven")).hasMessageContaining("limits of cell B"));
        assertThat(chambers.ask("B", 25).state()).isEqualTo(State.NO_CHAMBER);
        cells.load("A", "A");
        lab.pass(1);
        assertThat(controller.setPointC()).isEqualTo(25);
        assertThat(lab.openNotices()).anyMatch(message -> message.startsWith("Take cell A out"));
    }

    @ParameterizedTest
    @CsvSource({
        "unplugged,takes no connection",
        "INPUT_ERROR,input error 1",
        "NO_POWER,away from its set point",
        "panel,set to 30 °C"
    })
    void aFaultPausesRunsHoldsNewOnesAndIsTold(String cause, String told) {
        chambers.set("oven", 45);
        lab.settle();
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A")).isTrue();
        switch (cause) {
            case "unplugged" -> lab.oven.close();
            case "panel" -> controller.set(30);
            default -> controller.inject(SimulatedF4.Fault.valueOf(cause));
        }
        for (int look = 0; look < 3; look++) {
            lab.pass(300);
        }
        assertThat(lab.commands).containsExactly("PAUSE A");
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "B"), "B")).isFalse();
        assertThat(lab.openNotices()).singleElement().asString().contains("Chamber oven has a fault", told);
    }

    @Test
    void afterAFaultIsClearedOnlyItsOwnPausesEndAndOnlyOnceSettled() {
        lab.settle();
        long mine = TestRun.submit(DATABASE, "B");
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A") && lab.tryStart(mine, "B"))
                .isTrue();
        lab.say("B", ChannelStatus.State.PAUSED, "paused on request", mine);
        controller.inject(SimulatedF4.Fault.INPUT_ERROR);
        lab.pass(1);
        assertThatThrownBy(() -> chambers.clear("oven")).hasMessageContaining("not mended");
        controller.inject(SimulatedF4.Fault.NONE);
        lab.settle();
        assertThat(lab.chamber().fault()).as("latched").isNotNull();

        chambers.clear("oven");
        lab.pass(1);
        assertThat(lab.commands).containsExactly("PAUSE A");
        lab.pass(Lab.SOAK_S);
        assertThat(lab.commands).containsExactly("PAUSE A", "RESUME A");
        assertThat(lab.openNotices()).isEmpty();
    }

    @Test
    void aPersonsPauseDuringAFaultOutlastsIt() {
        lab.settle();
        long run = TestRun.submit(DATABASE, "A");
        assertThat(lab.tryStart(run, "A")).isTrue();
        controller.set(30);
        lab.pass(1);
        Vertx vertx = Vertx.vertx();
        try (HttpApi api = HttpApi.start(vertx, lab.farm, "127.0.0.1", 0, Protection.LOOPBACK_ONLY)) {
            String token = new Tokens(DATABASE).create("olive", Role.OPERATOR);
            Cli paused = Cli.run("pause", run, "--url", "http://127.0.0.1:" + api.port(), "--token", token);
            assertThat(paused.status()).as(paused.err()).isZero();
        } finally {
            vertx.close().await();
        }

        chambers.clear("oven");
        lab.settle();
        assertThat(chambers.ask("A", 25).ready()).isTrue();
        assertThat(lab.commands).containsExactly("PAUSE A", "PAUSE A");
    }

    @Test
    void noPriorityPassesASetPointWhichWouldWaitForEver() {
        lab.settle();
        long atRoom = TestRun.submit(DATABASE, "A");
        chambers.set("oven", 40);
        long urgent = TestRun.submit(DATABASE, "A");
        DATABASE.jdbi().useHandle(sql -> sql.execute("UPDATE runs SET priority = 9 WHERE id = ?", urgent));

        assertThat(new StoredAssignments(DATABASE).waiting())
                .map(Assignments.Waiting::runId)
                .containsExactly(atRoom, urgent);
    }

    @Test
    void aChannelWhoseRunWaitsForTheChamberCannotBeLeftOutOfIt() {
        chambers.set("oven", 40);
        long warm = TestRun.submit(DATABASE, "A");

        assertThatThrownBy(() -> chambers.add("oven", lab.chamber().setup(), List.of("B")))
                .hasMessageContaining("would start at any temperature");
        chambers.add("oven", lab.chamber().setup(), List.of("A"));
        assertThat(lab.tryStart(warm, "A")).isFalse();
    }

    @Test
    void oneChambersBadRowKeepsNoOtherFromPausingItsRuns() {
        lab.settle();
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A")).isTrue();
        DATABASE.jdbi().useHandle(sql -> new ChamberRows(sql).put("bad", Chamber.Setup.watlow("?", 0, 9), List.of()));
        controller.set(30);

        ChamberChore chore = new ChamberChore(lab.farm);
        Eventually.until("the run is paused", () -> {
            assertThatThrownBy(chore::step).isInstanceOf(BadInputException.class);
            return lab.commands.contains("PAUSE A");
        });
    }

    @Test
    void takingAChannelOutOfAFaultyChamberResumesNothing() {
        lab.settle();
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A")).isTrue();
        controller.set(30);
        lab.pass(1);
        chambers.add("oven", lab.chamber().setup(), List.of("B"));
        chambers.clear("oven");
        lab.settle();
        assertThat(controller.setPointC()).isEqualTo(25);
        assertThat(lab.commands).containsExactly("PAUSE A");
    }

    @Test
    void aRunThatComesBackFromAnOutageWaitsForTheNewTemperature() {
        lab.settle();
        long run = TestRun.submit(DATABASE, "A");
        assertThat(lab.tryStart(run, "A")).isTrue();
        lab.say("A", ChannelStatus.State.PAUSED, "the link was lost", run);
        chambers.setNow("oven", 35);
        lab.pass(1);
        assertThat(lab.commands).isEmpty();

        lab.say("A", ChannelStatus.State.RUNNING, "", run);
        lab.pass(1);
        assertThat(lab.commands).containsExactly("PAUSE A");
        lab.settle();
        assertThat(lab.commands).containsExactly("PAUSE A", "RESUME A");
    }

    @Test
    void aPausedCampaignsCyclingIsNotResumedUntilTheCampaignIs() {
        lab.settle();
        long run = TestRun.submit(DATABASE, "A");
        assertThat(lab.tryStart(run, "A")).isTrue();
        chambers.setNow("oven", 35);
        lab.pass(1);
        DATABASE.jdbi().useHandle(sql -> sql.execute("""
                INSERT INTO campaigns (name, state, source, definition, plan, started_at)
                VALUES ('trial', 'paused', '{}', '{}', '{}', now());
                INSERT INTO campaign_cells (campaign_id, cell_id, position, condition, channel, keeps_channel)
                SELECT id, 'A', 0, 0, 'A', true FROM campaigns;
                INSERT INTO campaign_spells (campaign_id, cell_id, round, stage, run_id, began_at)
                SELECT c.id, 'A', 1, 'stress', r.id, now() FROM campaigns c, runs r"""));
        lab.settle();
        assertThat(lab.commands).containsExactly("PAUSE A");

        DATABASE.jdbi().useHandle(sql -> sql.execute("UPDATE campaigns SET state = 'running'"));
        lab.pass(1);
        assertThat(lab.commands).containsExactly("PAUSE A", "RESUME A");
    }

    @Test
    void aChannelsDoubtIsNeverOverruled() {
        lab.settle();
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A")).isTrue();
        lab.resumeRefusal = "this may be another cell";
        chambers.setNow("oven", 35);
        lab.settle();
        lab.pass(60);
        assertThat(lab.commands).containsExactly("PAUSE A", "RESUME A");
        assertThat(lab.openNotices()).singleElement().asString().contains("stays paused", "another cell");
    }

    @Test
    void aSilentControllerHoldsUpNoOther() {
        chambers.add("other", Chamber.Setup.manual(0, 50).withSoakS(0), List.of());
        cells.register("S", "nmc-20ah");
        chambers.store("S", "other");
        controller.inject(SimulatedF4.Fault.SILENT);
        chambers.set("other", 30);
        chambers.confirm("other", 30, "ada");
        lab.stepUntil(
                () -> chambers.ask("S", 30).ready() && lab.chamber().watch().failure() != null);
        assertThat(lab.chamber().watch().failure()).contains("does not answer");
        assertThat(lab.chamber().fault()).as("one missed reading").isNull();
    }

    @Test
    void aManualChamberAsksAPersonAndTakesTheirWord() {
        chambers.add("oven", Chamber.Setup.manual(0, 50).withSoakS(Lab.SOAK_S), List.of("A", "B"));
        chambers.ask("A", 40);
        lab.pass(3600);
        assertThat(chambers.ask("A", 40).state()).isEqualTo(State.CONFIRMING);
        assertThat(lab.openNotices()).singleElement().asString().startsWith("Set chamber oven to 40 °C");
        assertThatThrownBy(() -> chambers.confirm("oven", 31, "ada")).hasMessageContaining("still at 31 °C");
        chambers.confirm("oven", 40.4, "ada");
        assertThat(lab.openNotices()).isEmpty();
        lab.sense("A", 40);
        lab.pass(1);
        lab.pass(Lab.SOAK_S);
        assertThat(lab.tryStart(TestRun.submit(DATABASE, "A"), "A")).isTrue();

        chambers.confirm("oven", 23, "ada");
        lab.pass(1);
        assertThat(lab.commands).containsExactly("PAUSE A");
        assertThat(lab.chamber().fault()).startsWith("ada found it at 23 °C");
    }
}
