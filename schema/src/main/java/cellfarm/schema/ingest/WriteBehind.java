package cellfarm.schema.ingest;

import cellfarm.schema.thread.Daemons;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs one caller's tasks in their order on another thread. After one has failed no more run, and the caller gets its failure. */
final class WriteBehind implements Executor, AutoCloseable {
    /** Of chunks, about 10 MB: what is read while PostgreSQL takes one batch. */
    static final int MOST_WAITING = 256;

    private final ExecutorService thread = Executors.newSingleThreadExecutor(Daemons.named("write-behind"));
    private final Deque<CompletableFuture<?>> waiting = new ArrayDeque<>();
    private CompletableFuture<?> last = CompletableFuture.completedFuture(true);
    private volatile boolean isClosed;

    @Override
    public void execute(Runnable task) {
        last = last.thenRunAsync(
                () -> {
                    if (!isClosed) {
                        task.run();
                    }
                },
                thread);
        waiting.add(last);
        if (waiting.size() > MOST_WAITING) {
            Tasks.resultOf(waiting.remove());
        }
    }

    /** Waits for all that were given. */
    void finish() {
        Tasks.resultOf(last);
    }

    /** Drops those that have not begun. Even when interrupted it waits for the one that has, whose connection the caller needs. */
    @Override
    public void close() {
        isClosed = true;
        last.handle((result, failure) -> true).join();
        thread.shutdown();
    }
}
