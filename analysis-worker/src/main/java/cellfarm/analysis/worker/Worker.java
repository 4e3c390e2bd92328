package cellfarm.analysis.worker;

import cellfarm.schema.Database;
import cellfarm.schema.results.Job;
import cellfarm.schema.results.JobQueue;
import cellfarm.schema.results.StoredRun;
import cellfarm.schema.thread.Daemons;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread that does jobs until it is closed. It waits out a database that is away. */
public final class Worker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final Duration IDLE_PAUSE = Duration.ofMillis(200);
    private static final Duration AWAY_PAUSE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Database database;
    private final JobQueue queue;
    private final SocTracking soc;
    private final Predictions predictions = new Predictions();
    private final RecentSteps recent = new RecentSteps();
    private final Thread thread = Daemons.thread("analysis-worker", this::work);
    private volatile boolean closed;
    private long leasedAtNanos;

    private Worker(Database database) {
        this.database = database;
        this.queue = new JobQueue(database);
        this.soc = new SocTracking(database);
    }

    public static Worker start(Database database) {
        Worker worker = new Worker(database);
        worker.thread.start();
        return worker;
    }

    private void work() {
        boolean away = false;
        while (!closed) {
            try {
                Optional<Job> job = queue.take();
                away = false;
                job.ifPresentOrElse(this::attempt, recent::forget);
                boolean tracked = soc.turn();
                if (job.isEmpty() && !tracked) {
                    LockSupport.parkNanos(IDLE_PAUSE.toNanos());
                }
            } catch (RuntimeException e) {
                if (!away && !closed) {
                    LOG.warn("The worker cannot reach the database and will keep trying: {}", e.getMessage());
                }
                away = true;
                recent.forget();
                LockSupport.parkNanos(AWAY_PAUSE.toNanos());
            }
        }
    }

    private void attempt(Job job) {
        if (job.attempt() > JobQueue.MOST_ATTEMPTS) {
            queue.fail(job, "its worker vanished during the last of " + JobQueue.MOST_ATTEMPTS + " attempts");
            return;
        }
        leasedAtNanos = System.nanoTime();
        try {
            StoredRun run = new StoredRun(database, job.runId());
            queue.finish(job, new StepAnalysis(run, predictions, () -> checkIn(job)).of(job.stepCount(), recent));
        } catch (CancellationException e) {
            queue.release(job);
        } catch (RuntimeException | OutOfMemoryError e) {
            String reason = Objects.requireNonNullElse(e.getMessage(), e.toString());
            queue.fail(job, reason);
            LOG.warn(
                    "Analysis of run {}, step {} failed on attempt {}: {}",
                    job.runId(),
                    job.stepCount(),
                    job.attempt(),
                    reason);
        }
    }

    private void checkIn(Job job) {
        if (closed) {
            throw new CancellationException();
        }
        if (System.nanoTime() - leasedAtNanos > JobQueue.LEASE.toNanos() / 3) {
            queue.renew(job);
            leasedAtNanos = System.nanoTime();
        }
    }

    /** Stops soon. A job under way is finished or handed back; failing that, its lease runs out. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        try {
            thread.join(PATIENCE.toMillis());
            thread.interrupt();
            thread.join(PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
