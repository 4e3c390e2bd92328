package cellfarm.agent.host;

import cellfarm.agent.channel.ChannelAgent;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Steps one agent on a thread of its own until told to stop. However the thread ends, it halts the output. */
final class ChannelThread {
    private static final int STEPS_BETWEEN_WAITS = 64;
    private static final long IDLE_NANOS = 100_000_000;

    private final ChannelAgent agent;
    private final Runnable awaitRoom;
    private final Thread thread;
    private volatile boolean stopping;

    ChannelThread(String name, ChannelAgent agent, Runnable awaitRoom) {
        this.agent = agent;
        this.awaitRoom = awaitRoom;
        this.thread = new Thread(this::run, "channel-" + name);
        agent.onCommand(() -> LockSupport.unpark(thread));
    }

    synchronized void start() {
        if (thread.getState() == Thread.State.NEW) {
            thread.start();
        }
    }

    /** One that was never started still shuts its agent down. */
    void requestStop() {
        stopping = true;
        start();
        LockSupport.unpark(thread);
    }

    /** Whether it ended within the time. */
    boolean awaitStop(Duration timeout) {
        try {
            thread.join(timeout.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }

    private void run() {
        try {
            for (int steps = 0; !stopping; steps++) {
                if (steps % STEPS_BETWEEN_WAITS == 0) {
                    awaitRoom.run();
                }
                if (!agent.step()) {
                    LockSupport.parkNanos(IDLE_NANOS);
                }
            }
        } finally {
            agent.shutDown();
        }
    }
}
