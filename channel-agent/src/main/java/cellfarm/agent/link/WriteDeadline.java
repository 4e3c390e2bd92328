package cellfarm.agent.link;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Neither a socket nor jSerialComm can time a write out. Only closing the link frees a blocked writer. */
final class WriteDeadline {
    static final long PATIENCE_MILLIS = 2000;

    private static final ScheduledThreadPoolExecutor TIMER =
            new ScheduledThreadPoolExecutor(1, task -> daemon("write-deadlines", task));

    static {
        TIMER.setRemoveOnCancelPolicy(true);
    }

    /** A write that may block. */
    interface Write {
        void run() throws IOException;
    }

    private WriteDeadline() {}

    static void enforce(ByteLink link, String name, long limitMillis, Write write) throws IOException {
        // Closing can be slow too, and must not hold up other links' deadlines.
        ScheduledFuture<?> alarm =
                TIMER.schedule(() -> daemon("close " + name, link::close).start(), limitMillis, TimeUnit.MILLISECONDS);
        try {
            write.run();
        } catch (IOException e) {
            String cause = alarm.getDelay(TimeUnit.MILLISECONDS) <= 0 ? " has stopped taking data" : " is gone";
            throw new IOException(name + cause + "; check the instrument's cable and power", e);
        } finally {
            alarm.cancel(false);
        }
    }

    static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
