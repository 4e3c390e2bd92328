package cellfarm.analysis.worker;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.analysis.impedance.MadeRecord;
import cellfarm.core.run.StepType;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.results.Job;
import cellfarm.schema.results.JobQueue;
import cellfarm.schema.results.StoredRun;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkerTest {
    private final Database database = TestDatabase.fresh();

    @AfterEach
    void closeDatabase() {
        database.close();
    }

    private double number(String sql) {
        return database.jdbi()
                .withHandle(handle -> handle.select(sql).mapTo(Double.class).one());
    }

    private List<Map<String, Object>> rows(String sql) {
        return database.jdbi()
                .withHandle(handle -> handle.select(sql).mapToMap().list());
    }

    private void execute(String sql) {
        database.jdbi().useHandle(handle -> handle.execute(sql));
    }

    private void workUntilNone(String condition) {
        List<Worker> workers = List.of(Worker.start(database), Worker.start(database));
        try {
            Eventually.until(
                    "no job has " + condition, () -> number("SELECT count(*) FROM jobs WHERE " + condition) == 0);
        } finally {
            workers.forEach(Worker::close);
        }
    }

    private void workOffAll() {
        workUntilNone("state = 'waiting' AND failure IS NULL");
        assertThat(rows("SELECT * FROM jobs WHERE state <> 'done'")).isEmpty();
    }

    private void assertIndicator(String name, int stepCount, double expected) {
        assertThat(number("SELECT value FROM indicators WHERE name = '" + name + "' AND step_count = " + stepCount)
                        / expected)
                .as(name)
                .isBetween(0.9995, 1.0005);
    }

    private void storeCheckUp() {
        new MadeRun(database, "a")
                .ramp(StepType.CV_HOLD, 1, 1, 4.15, 4.15, "current")
                .ramp(StepType.CC_DISCHARGE, -10, 1.9, 4.0, 3.0, "voltage")
                .ramp(StepType.CC_CHARGE, 10, 0.95, 3.2, 3.7, "soc")
                .sweep(1010, 46, 2)
                .finish(database);
    }

    @Test
    void turnsACheckUpIntoIndicatorsAndASpectrum() {
        storeCheckUp();
        workOffAll();
        assertThat(number("SELECT max(attempts) FROM jobs")).isEqualTo(1);
        assertIndicator("capacity_ah", 2, 19);
        assertIndicator("energy_wh", 2, 19 * 3.5);
        assertIndicator("soh_pct", 2, 95);
        assertIndicator("energy_efficiency", 3, 3.25 / 3.45);
        assertIndicator("soc_pct", 4, 50);
        assertThat(number("SELECT soc_pct FROM spectra")).isBetween(49.9, 50.1);
        assertThat(number("SELECT voltage_v FROM spectra")).isBetween(3.699, 3.701);
        assertThat(number("SELECT temperature_c FROM spectra")).isBetween(24.9, 25.1);
        assertThat(number("SELECT cardinality(warnings) FROM spectra")).isZero();
        List<Map<String, Object>> points = rows("SELECT * FROM spectrum_points ORDER BY point");
        assertThat(points).map(point -> point.get("frequency_hz")).containsExactly(1010.0, 46.0, 2.0);
        assertThat(points).map(point -> point.get("undersampled")).containsExactly(true, false, false);
        for (Map<String, Object> point : points) {
            Complex measured = new Complex((double) point.get("real_ohm"), (double) point.get("imag_ohm"));
            assertThat(measured.divide(MadeRecord.trueOhm((double) point.get("frequency_hz")))
                            .subtract(1)
                            .abs())
                    .isLessThan(0.001);
        }
    }

    @Test
    void aWindowTooLongForMemoryGivesItsImpedance() {
        MadeRun made = new MadeRun(database, "a");
        made.samplesATone = 150_000;
        made.sweep(46).run.store(database);
        workOffAll();
        Complex measured = new Complex(
                number("SELECT real_ohm FROM spectrum_points"), number("SELECT imag_ohm FROM spectrum_points"));
        assertThat(measured.divide(MadeRecord.trueOhm(46)).subtract(1).abs()).isLessThan(0.001);
    }

    @Test
    void rememberedStepsAreThoseOfTheDatabase() {
        List<StoredRun> runs = Stream.of("a", "b")
                .map(cell -> {
                    MadeRun made = new MadeRun(database, cell);
                    made.samplesAStep = 2;
                    for (int step = 0; step < (cell.equals("a") ? 520 : 5); step++) {
                        made.ramp(StepType.REST, 0, cell.equals("a") ? 1 : 2, 3.7, 3.7, "time");
                    }
                    made.finish(database);
                    return new StoredRun(database, made.run.id());
                })
                .toList();
        RecentSteps recent = new RecentSteps();
        for (int[] job :
                new int[][] {{0, 1}, {0, 2}, {1, 3}, {0, 4}, {0, 510}, {0, 512}, {0, 512}, {0, 505}, {0, 521}}) {
            StoredRun run = runs.get(job[0]);
            assertThat(recent.upTo(run, job[1])).isEqualTo(run.steps(job[1] - 499, job[1]));
        }
    }

    @Test
    void aJobDoneAgainReplacesItsResults() {
        storeCheckUp();
        workOffAll();
        String results =
                "SELECT * FROM indicators LEFT JOIN spectrum_points USING (run_id, step_count) ORDER BY step_count, name, point";
        List<Map<String, Object>> first = rows(results);
        execute("UPDATE indicators SET value = -1");
        execute("UPDATE jobs SET state = 'waiting', attempts = 0, available_at = now()");
        workOffAll();
        assertThat(rows(results)).isNotEmpty().isEqualTo(first);
    }

    @Test
    void aVanishedWorkersJobIsFreeOnceItsLeaseEnds() {
        new MadeRun(database, "a").sweep(46).run.store(database);
        JobQueue queue = new JobQueue(database);
        Job lost = queue.take().orElseThrow();
        assertThat(queue.take()).isEmpty();
        execute("UPDATE jobs SET available_at = now()");
        workOffAll();
        queue.fail(lost, "too late");
        assertThat(rows("SELECT state, attempts FROM jobs WHERE failure IS NULL"))
                .containsExactly(Map.of("state", "done", "attempts", 2));
        assertThat(number("SELECT count(*) FROM spectrum_points")).isEqualTo(1);
    }

    @Test
    void aJobThatKeepsFailingIsParkedAndHoldsUpNoOther() {
        new MadeRun(database, "a").sweep(46).run.store(database);
        execute("UPDATE chunks SET payload = '\\x00'");
        new MadeRun(database, "b").sweep(46).run.store(database);
        workUntilNone("state = 'waiting' AND failure IS NULL");
        assertThat(number("SELECT count(*) FROM spectra")).isEqualTo(1);
        execute("UPDATE jobs SET available_at = now(), attempts = " + (JobQueue.MOST_ATTEMPTS - 1)
                + " WHERE state = 'waiting'");
        workUntilNone("state = 'waiting'");
        assertThat(number("SELECT count(*) FROM jobs WHERE state = 'parked' AND failure <> ''"))
                .isEqualTo(1);
    }
}
