package cellfarm.schema.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.run.RunRecord;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.queue.StoredAssignments;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A farm is restored beside agents that have gone on. Each test has a channel whose run is: 1 the start, 2 to 13 a step
 * of ten chunks, 14 to 25 and 26 to 37 two more, and 38 the end. The backup holds up to 4.
 */
class AftermathTest {
    private static final Map<String, SteadyRun> RUNS = new HashMap<>();
    private static Database restored;
    private static Aftermath.Changes changes;
    private static SteadyRun queued;
    private static SteadyRun unknown;
    private static long assigned;

    @BeforeAll
    static void restore(@TempDir Path folder) {
        Path backup = folder.resolve("farm.zip");
        try (Database lost = TestDatabase.fresh()) {
            for (String channel :
                    List.of("in-step", "later-step", "ended", "unbroken", "overtaken", "silent", "damaged")) {
                RUNS.put(channel, threeSteps(TestRun.assigned(lost, channel, channel)));
                new RecordStore(lost).store(channel, RUNS.get(channel).records(1, 4));
            }
            assigned = TestRun.assigned(lost, "assigned", "assigned").id();
            queued = threeSteps(new TestRun(TestRun.submit(lost, "assigned"), "assigned"));
            lost.jdbi().useHandle(sql -> sql.createScript("""
                    INSERT INTO chambers (name, setup, set_point_c) VALUES ('oven', '{}', 60);
                    INSERT INTO chamber_requests (chamber, temperature_c, after_run_id) VALUES ('oven', 70, 0);
                    INSERT INTO campaigns (name, source, definition, plan, started_at) VALUES ('ageing', '{}', '{}', '{}', now());
                    """).execute());
            Backups.write(lost, backup);
            unknown = threeSteps(TestRun.assigned(lost, "new", "new"));
        }
        String url = TestDatabase.freshUrl();
        changes = Restore.into(url, backup, false).changes();
        restored = Database.open(url);
    }

    @AfterAll
    static void close() {
        restored.close();
    }

    @Test
    void nothingStartsByItselfAndNoIdOrEpochIsUsedAgain() {
        assertThat(changes.stoppedRuns()).containsExactly(assigned, queued.run.id());
        long next = TestRun.submit(restored, "assigned");
        assertThat(new StoredAssignments(restored).assign(next, "assigned", TestRun.seatEpoch(restored, "assigned")))
                .as("a drained channel takes it")
                .isFalse();
        assertThat(next).isGreaterThan(100_000);
        assertThat((Long) TestRun.assigned(restored, "newer", "newer")
                        .row(restored)
                        .get("epoch"))
                .isGreaterThan(1_000_000);
        assertThat(column("SELECT min(epoch) > 1000000 FROM channels")).containsExactly("t");
        assertThat(column("SELECT state FROM campaigns")).containsExactly("paused");
        assertThat(column("SELECT count(set_point_c) FROM chambers UNION SELECT count(*) FROM chamber_requests"))
                .containsExactly("0");
        assertThat(column("SELECT message FROM notices WHERE occasion LIKE 'restore/%' AND id > 100000"))
                .hasSize(1);
    }

    @Test
    void aRunWhoseAgentHasAllTheRestGoesOnWithoutAGap() {
        SteadyRun steady = RUNS.get("unbroken");
        assertThat(offer(steady, 3, 10)).isEqualTo(10);
        // From here a hole is a batch that was dropped, however often it comes.
        assertThat(List.of(offer(steady, 20, 38), offer(steady, 20, 38))).containsOnly(10L);
        assertThat(offer(steady, 11, 38)).isEqualTo(38);
        assertWhole(steady, 0, 30);
    }

    @Test
    void aRunGoesOnInItsStepAfterAGapAndItsChargeIsExact() {
        SteadyRun steady = RUNS.get("in-step");
        assertThat(offer(steady, 9, 38)).isZero();
        assertThat(offer(steady, 9, 38)).isEqualTo(38);

        assertWhole(steady, 1, 26);
        assertThat(column(
                        "SELECT (event ->> 'from_micros') || ' ' || time_us FROM run_events WHERE type = 'gap' AND run_id = "
                                + steady.run.id()))
                .containsExactly("200000000 601000000");
        assertThat(Double.parseDouble(
                        column("SELECT charge_ah FROM steps WHERE step_count = 1 AND run_id = " + steady.run.id())
                                .get(0)))
                .isCloseTo(10 * 1000 / 3600.0, within(1e-9));
    }

    @Test
    void samplesOfAStepWhoseStartIsLostAreKeptAsideUntilTheNext() {
        SteadyRun steady = RUNS.get("later-step");
        offer(steady, 20, 22);
        assertThat(offer(steady, 20, 22)).isEqualTo(22);
        assertThat(offer(steady, 24, 38)).as("23 is still on its way").isEqualTo(22);
        assertThat(offer(steady, 20, 38)).isEqualTo(38);

        assertWhole(steady, 1, 12);
        assertThat(new Strays(restored).runs()).contains(new Strays.Run(steady.run.id(), "later-step", 6));
        assertThat(column("SELECT step_count || ' ' || cycle || ' ' || ended_by FROM steps WHERE run_id = "
                        + steady.run.id() + " ORDER BY 1"))
                .containsExactly("1 1 interrupted", "2 3 interrupted", "3 3 time");
    }

    @Test
    void aBatchThatOvertakesTheFirstCostsNoRecord() {
        SteadyRun steady = RUNS.get("overtaken");
        assertThat(List.of(offer(steady, 11, 12), offer(steady, 7, 10), offer(steady, 11, 12)))
                .containsOnly(0L);
        assertThat(offer(steady, 7, 38)).isEqualTo(38);
        assertWhole(steady, 1, 28);
    }

    @Test
    void theEndOfARunCountsEvenAlone() {
        SteadyRun steady = RUNS.get("ended");
        offer(steady, 38, 38);
        assertThat(offer(steady, 38, 38)).isEqualTo(38);
        assertWhole(steady, 1, 2);
    }

    @Test
    void aDamagedChunkBeforeTheGapHoldsUpNoRecord() {
        SteadyRun steady = RUNS.get("damaged");
        restored.jdbi()
                .useHandle(sql -> sql.execute("UPDATE chunks SET payload = 'rot' WHERE run_id = ?", steady.run.id()));
        offer(steady, 26, 38);
        assertThat(offer(steady, 26, 38)).isEqualTo(38);
    }

    @Test
    void aRunThatNeverSpeaksAgainCanBeEnded() {
        TestRun run = RUNS.get("silent").run;
        assertThat(Aftermath.unheardRuns(restored)).containsEntry(run.id(), "silent");
        Aftermath.endUnheard(restored, run.id());
        assertThat(run.row(restored)).containsEntry("state", "failed");
    }

    @Test
    void runsThatStartedAfterTheBackupAreKeptAsideAndHoldUpNoJournal() {
        assertThat(offer(queued, 1, 38)).isEqualTo(38);
        offer(unknown, 30, 38);
        assertThat(offer(unknown, 30, 38)).isEqualTo(38);

        assertThat(new Strays(restored).runs())
                .contains(new Strays.Run(queued.run.id(), "assigned", 38), new Strays.Run(unknown.run.id(), "new", 9));
        assertThat(offer(threeSteps(new TestRun(changes.nextRunId() + 50, "new")), 1, 38))
                .as("a run that no farm has ever had")
                .isZero();
    }

    private static SteadyRun threeSteps(TestRun run) {
        return new SteadyRun(run).step(10).step(10).step(10).finished();
    }

    /** Returns the highest acknowledgement that frees any of the records. */
    private static long offer(SteadyRun steady, int first, int last) {
        List<RunRecord> records = steady.records(first, last);
        return new RecordStore(restored)
                .store(steady.run.channel(), records).stream()
                        .mapToLong(Acknowledgement::throughSequence)
                        .max()
                        .orElse(0);
    }

    private static void assertWhole(SteadyRun steady, int gaps, long chunks) {
        assertThat(steady.run.row(restored)).containsEntry("state", "finished").containsEntry("gaps", gaps);
        RunCheck.Finding finding = RunCheck.of(restored, steady.run.id());
        assertThat(finding.problems()).isEmpty();
        assertThat(finding.chunks()).isEqualTo(chunks);
    }

    private static List<String> column(String query) {
        return restored.jdbi()
                .withHandle(sql -> sql.select(query).mapTo(String.class).list());
    }
}
