package cellfarm.schema.history;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SocFiltersTest {
    @Test
    void aDamagedChunkHoldsUpNoOtherRun() {
        try (Database database = TestDatabase.fresh()) {
            Chunk chunk = Chunk.of(
                    1, TestRun.CALIBRATION, Totals.ZERO, Totals.ZERO, List.of(new Sample(1, 3_700_000, 0, new int[5])));
            long damaged = TestRun.assigned(database, "A1", "ch1")
                    .started()
                    .add(chunk)
                    .store(database)
                    .id();
            long whole = TestRun.assigned(database, "A2", "ch2")
                    .started()
                    .add(chunk)
                    .store(database)
                    .id();
            database.jdbi().useHandle(sql -> sql.execute("UPDATE chunks SET payload = 'x' WHERE run_id = ?", damaged));
            List<Long> tracked = new ArrayList<>();
            for (int turn = 0; turn < 3; turn++) {
                new SocFilters(database).turn(due -> {
                    tracked.add(due.runId());
                    return Optional.empty();
                });
            }
            assertThat(tracked).containsExactly(whole);
        }
    }
}
