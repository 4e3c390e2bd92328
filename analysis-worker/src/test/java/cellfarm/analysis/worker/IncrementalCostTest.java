package cellfarm.analysis.worker;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.run.StepType;
import cellfarm.core.testing.Needs;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import java.util.concurrent.atomic.AtomicInteger;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.Test;

/** Cost is counted in chunks decoded and in rows that PostgreSQL reads, which a busy machine does not change. */
class IncrementalCostTest {
    private static final int CYCLES = 2000;

    private record Cost(int chunks, long rows) {}

    @Test
    void cycleTwoThousandCostsWhatCycleTwoDid() {
        Needs.time();
        try (Database database = TestDatabase.fresh()) {
            MadeRun made = new MadeRun(database, "a");
            made.samplesAStep = 2;
            for (; made.cycle <= CYCLES; made.cycle++) {
                made.ramp(StepType.CV_HOLD, 1, 19, 4.15, 4.15, "current")
                        .ramp(StepType.CC_DISCHARGE, -10, 1.9, 4.0, 3.0, "voltage");
            }
            made.finish(database);
            long runId = made.run.id();
            database.jdbi().useHandle(sql -> sql.createScript("""
                    INSERT INTO measurements SELECT run_id, step_count, 'capacity_ah', 'a', cycle,
                        started_at + end_time_us * interval '1 microsecond', 19 - cycle / 1000.0, 0.02, 'Ah', 'test'
                    FROM steps JOIN runs ON id = run_id WHERE step_type = 'cc_discharge';
                    INSERT INTO indicators SELECT run_id, name, step_count, value, sigma, method, 1, 1, 2 FROM measurements;
                    INSERT INTO forecasts SELECT run_id, step_count, cell_id, measured_at, name, 15, cycle, NULL, NULL, NULL,
                        false, NULL, '', 'test', 2 FROM measurements WHERE cycle % 40 = 30;
                    ANALYZE;""").execute());

            Cost early = costOf(database, runId, 2);
            Cost late = costOf(database, runId, CYCLES);

            assertThat(late.chunks()).isPositive().isEqualTo(early.chunks());
            assertThat(late.rows())
                    .as("%s, and early %s", late, early)
                    .isPositive()
                    .isLessThanOrEqualTo(early.rows() + 10)
                    .isLessThan(200);
        }
    }

    private static Cost costOf(Database database, long runId, int cycle) {
        AtomicInteger chunks = new AtomicInteger();
        long rows = 0;
        for (int step = 2 * cycle - 1; step <= 2 * cycle; step++) {
            StepResults results = new StepAnalysis(
                            new StoredRun(database, runId), new Predictions(), chunks::incrementAndGet)
                    .of(step);
            rows += database.jdbi().inTransaction(sql -> {
                long before = rowsRead(sql);
                results.ownRows().forEach(own -> own.replace(sql));
                return rowsRead(sql) - before;
            });
        }
        return new Cost(chunks.get(), rows);
    }

    private static long rowsRead(Handle sql) {
        return sql.select("SELECT sum(seq_tup_read + coalesce(idx_tup_fetch, 0)) FROM pg_stat_xact_user_tables")
                .mapTo(Long.class)
                .one();
    }
}
