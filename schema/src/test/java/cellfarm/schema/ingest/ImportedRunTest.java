package cellfarm.schema.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.Test;

class ImportedRunTest {
    private static final int STEPS = 500;

    private static Totals after(int steps) {
        return new Totals(steps, 2.0 * steps, 3.0 * steps, 4.0 * steps);
    }

    private static long number(Handle sql, String query) {
        return sql.select(query).mapTo(Long.class).one();
    }

    @Test
    void aWriteThatFailsOnTheOtherThreadLeavesNothing() {
        try (Database database = TestDatabase.fresh()) {
            TestRun.assigned(database, "A1", "ch01");
            RunEvent started = new RunEvent.Started(0, TestRun.STARTED_AT, TestRun.CALIBRATION);

            assertThatThrownBy(() -> database.jdbi().useTransaction(sql -> {
                        ImportedRun run = new ImportedRun(sql, "A1", TestRun.CELL_TYPE, "log.csv");
                        run.writeWhile(() -> {
                            IntStream.range(0, STEPS).forEach(at -> run.add(at == 300 ? 1 : run.reserve(), started));
                            return true;
                        });
                    }))
                    .hasMessageContaining("duplicate key");

            database.jdbi().useHandle(sql -> {
                assertThat(number(sql, "SELECT count(*) FROM run_events")).isZero();
                assertThat(number(sql, "SELECT count(*) FROM runs")).isOne();
            });
        }
    }

    @Test
    void stepsAreWrittenWholeSoThatNoneIsSearchedFor() {
        try (Database database = TestDatabase.fresh()) {
            TestRun.assigned(database, "A1", "ch01");
            database.jdbi().useTransaction(sql -> {
                ImportedRun run = new ImportedRun(sql, "A1", TestRun.CELL_TYPE, "log.csv");
                run.add(run.reserve(), new RunEvent.Started(0, TestRun.STARTED_AT, TestRun.CALIBRATION));
                for (int step = 1; step <= STEPS; step++) {
                    run.add(
                            run.reserve(),
                            new RunEvent.StepStarted(step - 1, step, 1, StepType.REST, 0, "", "", after(step - 1)));
                    run.add(run.reserve(), new RunEvent.StepEnded(step, step, "time", 3.7, 0.5, after(step)));
                }
                run.add(run.reserve(), new RunEvent.StateChanged(STEPS, RunState.FINISHED, "", after(STEPS)));
                run.finish();

                assertThat(number(sql, "SELECT n_tup_upd FROM pg_stat_xact_user_tables WHERE relname = 'steps'"))
                        .isZero();
                assertThat(number(sql, """
                        SELECT count(*) FROM steps JOIN jobs USING (run_id, step_count)
                        WHERE (charge_ah, discharge_ah, charge_wh, discharge_wh) = (1, 2, 3, 4)
                            AND (ended_by, end_voltage_v, end_current_a) = ('time', 3.7, 0.5)
                            AND end_time_us = start_time_us + 1 AND last_sequence = first_sequence + 1""")).isEqualTo(STEPS);
            });
        }
    }
}
