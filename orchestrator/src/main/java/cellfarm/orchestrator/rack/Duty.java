package cellfarm.orchestrator.rack;

import cellfarm.schema.thread.Daemons;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread for a passive part: it steps the part when woken and at intervals, and outlives its failures. */
public final class Duty implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Duty.class);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);
    private static final Duration CLOSE_WITHIN = Duration.ofSeconds(15);

    private final String name;
    private final Duration interval;
    private final BooleanSupplier step;
    private final Thread thread;
    private final BlockingQueue<Boolean> alarm = new ArrayBlockingQueue<>(1);
    private final CountDownLatch closed = new CountDownLatch(1);

    /** The step returns true to be called again at once. */
    public Duty(String name, Duration interval, BooleanSupplier step) {
        this.name = name;
        this.interval = interval;
        this.step = step;
        thread = Daemons.thread("cellfarm " + name, this::run);
    }

    public void start() {
        thread.start();
    }

    void wake() {
        alarm.offer(true);
    }

    public void requestClose() {
        closed.countDown();
        wake();
    }

    /** Lets the step in hand finish. */
    @Override
    public void close() {
        requestClose();
        try {
            thread.join(CLOSE_WITHIN.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        boolean failing = false;
        try {
            while (!closed.await(failing ? RETRY_AFTER.toMillis() : 0, TimeUnit.MILLISECONDS)) {
                try {
                    if (!step.getAsBoolean()) {
                        alarm.poll(interval.toMillis(), TimeUnit.MILLISECONDS);
                    }
                    if (failing) {
                        LOG.warn("The {} works again", name);
                    }
                    failing = false;
                } catch (RuntimeException e) {
                    if (!failing) {
                        LOG.warn("The {} is held up and keeps trying: {}", name, e.toString());
                    }
                    LOG.debug("The {} failed", name, e);
                    failing = true;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
