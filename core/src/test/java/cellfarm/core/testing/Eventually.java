package cellfarm.core.testing;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for something that another thread or process brings about. The deadline only catches a hang. */
public final class Eventually {
    private static final Duration DEADLINE = Duration.ofMinutes(4);

    private Eventually() {}

    public static void until(String what, Callable<Boolean> condition) {
        long deadlineNanos = System.nanoTime() + DEADLINE.toNanos();
        try {
            while (!condition.call()) {
                if (System.nanoTime() > deadlineNanos) {
                    throw new AssertionError("never happened: " + what);
                }
                Thread.sleep(25);
            }
        } catch (Exception e) {
            throw new AssertionError("failed while waiting until " + what, e);
        }
    }
}
