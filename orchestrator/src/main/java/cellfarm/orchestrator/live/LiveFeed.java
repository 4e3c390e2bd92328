package cellfarm.orchestrator.live;

import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.thread.Daemons;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes frames of the rack for any number of watchers, and does no work while there is none. The database is read on a
 * thread of its own, so readings go on while it is away. Any thread may call.
 */
public final class LiveFeed implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveFeed.class);
    private static final long TICK_MILLIS = 333;
    private static final long READ_MILLIS = 500;
    private static final long AWAY_AFTER_NANOS = TimeUnit.SECONDS.toNanos(5);

    private record Known(RackSnapshot snapshot, long readNanos) {}

    private final Database database;
    private final Supplier<Map<String, RackControl.Live>> live;
    private final Set<Consumer<Frame>> watchers = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(2, Daemons.named("cellfarm live feed"));
    private final AtomicBoolean started = new AtomicBoolean();
    private volatile @Nullable Known known;
    private @Nullable Frame last;

    public LiveFeed(Database database, Supplier<Map<String, RackControl.Live>> live) {
        this.database = database;
        this.live = live;
    }

    /** The watcher is given every frame, on the feed's thread, which it must not block. */
    @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch what they throw.
    public void add(Consumer<Frame> watcher) {
        watchers.add(watcher);
        if (started.compareAndSet(false, true)) {
            threads.scheduleWithFixedDelay(this::read, 0, READ_MILLIS, TimeUnit.MILLISECONDS);
            threads.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    public void remove(Consumer<Frame> watcher) {
        watchers.remove(watcher);
    }

    public int watchers() {
        return watchers.size();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void read() {
        try {
            known = watchers.isEmpty() ? null : new Known(new RackSnapshot(database), System.nanoTime());
        } catch (RuntimeException e) {
            LOG.debug("The rack is shown as the database last knew it", e);
        }
    }

    private void tick() {
        Known stored = known;
        try {
            if (stored == null) {
                last = null;
                return;
            }
            Frame frame = new Frame(
                    stored.snapshot().views(live.get()),
                    System.nanoTime() - stored.readNanos() > AWAY_AFTER_NANOS,
                    last);
            last = frame;
            watchers.forEach(watcher -> watcher.accept(frame));
        } catch (RuntimeException e) {
            // Some watchers may have missed it, so the next is sent whole.
            last = null;
            LOG.warn("Cannot push the rack", e);
        }
    }
}
