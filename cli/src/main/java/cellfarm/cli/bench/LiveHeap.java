package cellfarm.cli.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.LongAccumulator;

/** Watches how much of the heap survives collections. */
final class LiveHeap implements AutoCloseable {
    private static final long LOOK_MILLIS = 100;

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
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    long peakBytes() {
        return peakBytes.get();
    }

    @Override
    public void close() {
        timer.cancel();
    }
}
