package cellfarm.cli.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.LongAccumulator;

/** Watches how much of the heap survives collections. */
final class LiveHeap implements AutoCloseable {
    private static final long LOOK_MILLIS = 100;
    /** The serial collector leaves some dead objects in place, and counts them as used, in all but every fourth. */
    private static final int COLLECTIONS_TO_COMPACT = 4;

    private final LongAccumulator peakBytes = new LongAccumulator(Math::max, afterFullCollectionBytes());
    private final Timer timer = new Timer("heap watch", true);

    LiveHeap() {
        timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        // Outside Eden there is only what a collection has let through.
                        peakBytes.accumulate(ManagementFactory.getMemoryPoolMXBeans().stream()
                                .filter(pool -> pool.getType() == MemoryType.HEAP
                                        && !pool.getName().contains("Eden"))
                                .mapToLong(pool -> pool.getUsage().getUsed())
                                .sum());
                    }
                },
                0,
                LOOK_MILLIS);
    }

    static long afterFullCollectionBytes() {
        long leastBytes = Long.MAX_VALUE;
        for (int collection = 0; collection < COLLECTIONS_TO_COMPACT; collection++) {
            ManagementFactory.getMemoryMXBean().gc();
            leastBytes = Math.min(
                    leastBytes,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return leastBytes;
    }

    long peakBytes() {
        return peakBytes.get();
    }

    @Override
    public void close() {
        timer.cancel();
    }
}
