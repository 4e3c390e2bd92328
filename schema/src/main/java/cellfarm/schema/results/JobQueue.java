package cellfarm.schema.results;

import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** The jobs table, shared by any number of workers. A job whose worker vanishes is free again when its lease ends. */
public final class JobQueue {
    public static final int MOST_ATTEMPTS = 5;
    public static final Duration LEASE = Duration.ofSeconds(60);

    private static final String AGAIN =
            "UPDATE jobs SET state = 'waiting', attempts = 0, failure = NULL, available_at = now() WHERE ";

    private final Jdbi jdbi;

    public JobQueue(Database database) {
        this.jdbi = database.jdbi();
    }

    /** Leases the oldest free job. Kinds that only a newer program knows are left for it. */
    public Optional<Job> take() {
        return jdbi.withHandle(handle -> handle.createQuery("""
                        UPDATE jobs SET attempts = attempts + 1, available_at = now() + make_interval(secs => :lease)
                        WHERE id = (SELECT id FROM jobs
                                    WHERE state = 'waiting' AND available_at <= now() AND kind IN ('step', 'run')
                                    ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED)
                        RETURNING id, run_id, step_count, attempts""")
                .bind("lease", LEASE.toSeconds())
                .map((row, context) -> new Job(
                        row.getLong("id"), row.getLong("run_id"), row.getInt("step_count"), row.getInt("attempts")))
                .findOne());
    }

    public void renew(Job job) {
        change(job, "available_at = now() + make_interval(secs => ?)", LEASE.toSeconds());
    }

    /** Gives a job back untried. */
    public void release(Job job) {
        change(job, "available_at = now(), attempts = ?", job.attempt() - 1);
    }

    /** Keeps the reason, and has the job tried again after 4, 16, 64 and 256 s. Then it is parked. */
    public void fail(Job job, String reason) {
        if (job.attempt() >= MOST_ATTEMPTS) {
            change(job, "state = 'parked', failure = ?", reason);
        } else {
            change(job, "failure = ?, available_at = now() + make_interval(secs => power(4, attempts))", reason);
        }
    }

    /** The oldest parked jobs. */
    public List<ParkedJob> parked(int limit) {
        return jdbi.withHandle(
                handle -> handle.select("SELECT * FROM jobs WHERE state = 'parked' ORDER BY id LIMIT ?", limit)
                        .map((row, context) -> new ParkedJob(
                                row.getLong("id"),
                                row.getLong("run_id"),
                                row.getInt("step_count"),
                                row.getInt("attempts"),
                                row.getString("failure")))
                        .list());
    }

    public long countWaiting() {
        return jdbi.withHandle(handle -> handle.select("SELECT count(*) FROM jobs WHERE state = 'waiting'")
                .mapTo(Long.class)
                .one());
    }

    /** Has all of a run's jobs done again, and returns how many. The old results stand until then. */
    public int recompute(long runId) {
        return jdbi.inTransaction(handle -> {
            Archives.requireSamples(handle, runId);
            return handle.execute(AGAIN + "run_id = ? AND state <> 'waiting'", runId);
        });
    }

    /** Gives every parked job a fresh set of attempts, and returns how many. */
    public int retryParked() {
        return jdbi.withHandle(handle -> handle.execute(AGAIN + "state = 'parked'"));
    }

    /** Changes a job, unless another worker has since taken or finished it. */
    private void change(Job job, String assignments, Object value) {
        jdbi.useHandle(handle -> handle.execute(
                "UPDATE jobs SET " + assignments + " WHERE id = ? AND attempts = ? AND state = 'waiting'",
                value,
                job.id(),
                job.attempt()));
    }

    /** Replaces the step's results and marks the job done, both or neither. */
    public void finish(Job job, StepResults results) {
        jdbi.useTransaction(handle -> {
            // First, so that its row lock puts two workers with the same job in turn.
            handle.execute("UPDATE jobs SET state = 'done', failure = NULL WHERE id = ?", job.id());
            new ResultRows(handle, job).replaceWith(results);
        });
    }
}
