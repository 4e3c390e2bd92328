package cellfarm.cli.farm;

import cellfarm.cli.terminal.Console;
import cellfarm.core.input.ExplainedException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The parts of a running process. Whether it ends by a signal, a failure or being done, outputs are halted first and
 * the parts are then closed in the reverse of the order they started in.
 */
public final class Lifecycle implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::onSignal, "shutdown");
    private final Console console;
    private volatile Runnable haltOutputs = () -> {};
    private volatile boolean signalled;

    public Lifecycle(Console console) {
        this.console = console;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Starts a part. A signal waits until it has started, so that it is closed too. */
    public synchronized <T extends AutoCloseable> T start(Supplier<T> starter) {
        if (signalled) {
            throw new ExplainedException("interrupted");
        }
        T part = starter.get();
        parts.push(part);
        return part;
    }

    public void atClose(AutoCloseable action) {
        start(() -> action);
    }

    public void haltFirst(Runnable halt) {
        haltOutputs = halt;
    }

    /** Blocks until a signal has closed everything. */
    public void awaitSignal() throws InterruptedException {
        closed.await();
    }

    public boolean isSignalled() {
        return signalled;
    }

    @Override
    public void close() {
        closeParts();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            LOG.debug("the JVM is already shutting down", e);
        }
    }

    private void onSignal() {
        signalled = true;
        haltOutputs.run();
        console.say("Shutting down.");
        closeParts();
    }

    private synchronized void closeParts() {
        haltOutputs.run();
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("could not close cleanly: {}", e.toString());
            }
        }
        closed.countDown();
    }
}
