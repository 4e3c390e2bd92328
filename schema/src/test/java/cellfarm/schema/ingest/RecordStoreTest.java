package cellfarm.schema.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.queue.StoredAssignments;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

class RecordStoreTest {
    private static final AtomicInteger RUNS = new AtomicInteger();
    private static final Totals MIDDLE = new Totals(1, 0, 4, 0);
    private static final Totals END = new Totals(1, 0.25, 4, 0.875);
    private static Database database;
    private static RecordStore store;

    @BeforeContainer
    static void open() {
        database = TestDatabase.fresh();
        store = new RecordStore(database);
    }

    @AfterContainer
    static void close() {
        database.close();
    }

    @Example
    void fillsTheTablesThatFollowFromTheRecords() {
        TestRun run = wholeRun("Discharge").store(database);

        assertThat(run.row(database))
                .containsEntry("state", "finished")
                .containsEntry("samples", 4L)
                .containsEntry("gaps", 1)
                .containsEntry("discharge_wh", 0.875)
                .containsEntry("started_at", Timestamp.from(TestRun.STARTED_AT))
                .containsEntry("ended_at", Timestamp.from(TestRun.STARTED_AT.plusSeconds(6)));
        assertThat(rows("step_type, first_sequence, last_sequence, ended_by, charge_ah, discharge_ah", "steps", run))
                .containsExactly("cc_discharge 2 6 voltage 0 0.25");
        assertThat(rows(
                        "sequence, first_time_us, min_voltage_v, mean_voltage_v, mean_current_a, max_temperature_c",
                        "chunks",
                        run))
                .containsExactly("3 1000000 3.5 3.6 -20 26", "5 4000000 3.5 3.6 -20 26");
        assertThat(rows("kind, step_count", "jobs", run)).containsExactly("run 0", "step 1");
    }

    @Property(seed = "7", tries = 25)
    void storesEachRecordOnceWhateverIsLostRepeatedOrReordered(
            @ForAll @Size(max = 6) List<@Size(min = 1, max = 7) List<@IntRange(min = 1, max = 7) Integer>> batches) {
        TestRun run = wholeRun("Discharge");
        long stored = 0;
        for (List<Integer> sequences : batches) {
            for (int sequence : sequences) {
                stored += sequence == stored + 1 ? 1 : 0;
            }
            List<RunRecord> batch =
                    sequences.stream().map(n -> run.records().get(n - 1)).toList();
            assertThat(store.store(run.channel(), batch)).containsExactly(new Acknowledgement(run.id(), stored));
            assertThat(rows("sequence", "chunks", run).size()
                            + rows("sequence", "run_events", run).size())
                    .isEqualTo(stored);
        }
        assertThat(run.store(database).row(database))
                .containsEntry("samples", 4L)
                .containsEntry("gaps", 1);
    }

    @Example
    void refusesAnotherChannelsRun() {
        TestRun run = wholeRun("Discharge");

        assertThat(store.store(wholeRun("Discharge").channel(), run.records())).isEmpty();
        assertThat(run.row(database)).containsEntry("stored_sequence", 0L).containsEntry("state", "assigned");
    }

    @Example
    void storesTextThatPostgresCannotHold() {
        TestRun run = wholeRun("a\0b \\u0000 \uD800 $1").store(database);

        assertThat(rows("text", "steps", run)).containsExactly("a\uFFFDb \\u0000 \uFFFD $1");
        assertThat(rows("event ->> 'text'", "run_events", run)).contains("a\uFFFDb \\u0000 \uFFFD $1");
    }

    @Example
    void aDamagedRecordHoldsUpOnlyItsOwnRun() {
        for (RunRecord.Kind kind : RunRecord.Kind.values()) {
            TestRun hurt = wholeRun("Discharge");
            TestRun other = wholeRun("Discharge");
            List<RunRecord> records = new ArrayList<>(hurt.records());
            records.set(2, new RunRecord(hurt.id(), 3, kind, Json.toBytes(Map.of("type", "step_ended"))));

            assertThat(store.storeAll(List.of(
                            new RecordSink.Delivery(hurt.channel(), records),
                            new RecordSink.Delivery(other.channel(), other.records()))))
                    .flatMap(RecordSink.Receipt::acknowledgements)
                    .containsExactly(new Acknowledgement(hurt.id(), 2), new Acknowledgement(other.id(), 7));
            assertThat(hurt.row(database).get("reason")).asString().startsWith("cannot store record 3");
            assertThat(hurt.store(database).row(database)).containsEntry("reason", "");
        }
    }

    @Example
    void aValueThatTheDatabaseRefusesHoldsUpOnlyItsOwnChannel() {
        TestRun hurt = TestRun.assigned(database, "endless", "endless")
                .started()
                .add(new RunEvent.StateChanged(Long.MAX_VALUE, RunState.FINISHED, "", END));
        TestRun other = wholeRun("Discharge");

        assertThat(store.storeAll(List.of(
                        new RecordSink.Delivery(hurt.channel(), hurt.records()),
                        new RecordSink.Delivery(other.channel(), other.records()))))
                .flatMap(RecordSink.Receipt::acknowledgements)
                .containsExactly(new Acknowledgement(other.id(), 7));
    }

    @Example
    void lateRecordsDoNotReviveAStoppedRun() {
        TestRun run = TestRun.assigned(database, "late", "late");
        new StoredAssignments(database).confirmStop(run.id(), "late");
        TestRun.assigned(database, "late", "late");

        assertThat(run.started().store(database).row(database)).containsEntry("state", "stopped");
        run.add(new RunEvent.StateChanged(1, RunState.TRIPPED, "too hot", Totals.ZERO))
                .store(database);
        assertThat(run.row(database)).containsEntry("state", "tripped").containsEntry("reason", "too hot");
    }

    private static TestRun wholeRun(String stepText) {
        int number = RUNS.incrementAndGet();
        return TestRun.assigned(database, "cell-" + number, "ch" + number)
                .started()
                .add(new RunEvent.StepStarted(0, 1, 1, StepType.CC_DISCHARGE, 3, stepText, "", MIDDLE))
                .add(chunkAt(1_000_000))
                .add(new RunEvent.Gap(4_000_000, 2_000_000, "garbled", 0.01))
                .add(chunkAt(4_000_000))
                .add(new RunEvent.StepEnded(5_000_000, 1, "voltage", 3.5, -20, END))
                .add(new RunEvent.StateChanged(6_000_000, RunState.FINISHED, "", END));
    }

    private static Chunk chunkAt(long timeMicros) {
        int[] temperatures = {250, 260, 250, 250, 400};
        return Chunk.of(
                1,
                TestRun.CALIBRATION,
                MIDDLE,
                END,
                List.of(
                        new Sample(timeMicros, 3_700_000, -2_000_000, temperatures),
                        new Sample(timeMicros + 1_000_000, 3_500_000, -2_000_000, temperatures)));
    }

    private static List<String> rows(String columns, String table, TestRun run) {
        String query = "SELECT concat_ws(' ', " + columns + ") FROM " + table + " WHERE run_id = ? ORDER BY 1";
        return database.jdbi()
                .withHandle(
                        sql -> sql.select(query, run.id()).mapTo(String.class).list());
    }
}
