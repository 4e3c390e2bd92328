package cellfarm.orchestrator.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.run.RecordBatch;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.RecordStore;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IngestTest {
    @Test
    void acknowledgesNothingUntilTheCommitHasSucceeded() {
        try (Database database = TestDatabase.fresh()) {
            TestRun run = TestRun.assigned(database, "cell", "ch1").started();
            List<Object> storedWhenAcknowledged = new ArrayList<>();
            Ingest ingest = new Ingest(
                    new RecordStore(database),
                    (channel, acknowledgement) ->
                            storedWhenAcknowledged.add(run.row(database).get("stored_sequence")));
            database.jdbi().useHandle(sql -> sql.execute("ALTER TABLE run_events RENAME TO away"));
            ingest.offer("ch1", RecordBatch.encode(run.records()));

            assertThatThrownBy(ingest::step).hasMessageContaining("run_events");
            assertThat(storedWhenAcknowledged).isEmpty();

            database.jdbi().useHandle(sql -> sql.execute("ALTER TABLE away RENAME TO run_events"));
            assertThat(ingest.step()).isTrue();
            assertThat(storedWhenAcknowledged).containsExactly(1L);
            assertThat(ingest.step()).isFalse();
        }
    }

    @Test
    void theBacklogIsBoundedAndChannelsTakeTurns() {
        Backlog backlog = new Backlog(3_000, 5_000);
        List<Boolean> admitted = Stream.of("a", "a", "a", "a", "b", "c")
                .map(channel -> backlog.offer(new Backlog.Batch(channel, new byte[1000])))
                .toList();

        assertThat(admitted).containsExactly(true, true, true, false, true, false);
        assertThat(backlog.take(2_000)).extracting(Backlog.Batch::channel).containsExactly("a", "b");
        assertThat(backlog.take(9_000)).extracting(Backlog.Batch::channel).containsExactly("a", "a");
    }
}
