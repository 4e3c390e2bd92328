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
import java.util.stream.IntStream;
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

    @Test
    void workersThatListedTheSameRunsGiveEachOneTurn() {
        try (Database database = TestDatabase.fresh()) {
            Chunk chunk = Chunk.of(
                    1, TestRun.CALIBRATION, Totals.ZERO, Totals.ZERO, List.of(new Sample(1, 3_700_000, 0, new int[5])));
            List<Long> runs = IntStream.range(0, 5)
                    .mapToObj(index -> TestRun.assigned(database, "A" + index, "ch" + index)
                            .started()
                            .add(chunk)
                            .store(database)
                            .id())
                    .toList();
            List<SocFilters> workers = List.of(new SocFilters(database), new SocFilters(database));
            List<Long> tracked = new ArrayList<>();

            List<Boolean> hadWork = IntStream.range(0, 7)
                    .mapToObj(turn -> workers.get(turn % 2).turn(due -> {
                        tracked.add(due.runId());
                        return Optional.of(new SocFilters.Advance(
                                "", "", new SocFilters.Estimate(20, 0, 0.5, 0.1, 1, 0.1), List.of()));
                    }))
                    .toList();

            assertThat(tracked).isEqualTo(runs);
            assertThat(hadWork).containsExactly(true, true, true, true, true, false, false);
        }
    }
}
