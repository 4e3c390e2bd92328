package cellfarm.cli.bench;

import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.bench.SimulatedBench;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets simulated channels run an hour at a time, in turn. Left to themselves, a hundred busy threads would starve the
 * one that stores their samples, which no real rack does.
 */
final class Turnstile implements AutoCloseable {
    private static final long TURN_MICROS = 3_600_000_000L;
    private static final long LOOK_NANOS = 1_000_000;

    private final Semaphore turns = new Semaphore(0, true);
    private volatile boolean closed;

    /** The bench's link, which waits for a turn each hour. */
    LinkOpener link(SimulatedBench bench) {
        return () -> {
            return new ForwardingLink(bench.link(0).open()) {
                private long untilMicros = TURN_MICROS;

                @Override
                public int read(byte[] into, long timeoutMicros) throws IOException {
                    if (!closed && bench.clock().monotonicMicros() > untilMicros) {
                        turns.acquireUninterruptibly();
                        untilMicros += TURN_MICROS;
                    }
                    return super.read(into, timeoutMicros);
                }
            };
        };
    }

    /** Gives out turns for a while, so that about two of the active channels run at once. */
    void admit(long activeChannels, Duration duration) {
        for (long endNanos = System.nanoTime() + duration.toNanos();
                System.nanoTime() < endNanos;
                LockSupport.parkNanos(LOOK_NANOS)) {
            if (turns.availablePermits() == 0 && turns.getQueueLength() >= activeChannels - 1) {
                turns.release();
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        turns.release(Short.MAX_VALUE);
    }
}
