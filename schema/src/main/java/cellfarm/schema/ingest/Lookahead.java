package cellfarm.schema.ingest;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Decodes records on other cores while its one thread waits for PostgreSQL. */
final class Lookahead implements AutoCloseable {
    /** So few are done before another thread would be awake. */
    private static final int KEPT_FOR_THE_CALLER = 16;

    private final Deque<FutureTask<?>> unfinished = new ArrayDeque<>();
    private long started;

    /** The result gives what the work gives, or throws what it throws. */
    <T> Supplier<T> start(Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        unfinished.add(task);
        if (++started > KEPT_FOR_THE_CALLER) {
            ForkJoinPool.commonPool().execute(task);
        }
        return () -> finish(task);
    }

    /** Drops the work whose result nobody has asked for. */
    @Override
    public void close() {
        unfinished.forEach(task -> task.cancel(false));
    }

    /** A task runs only once, so this thread can take any that the pool has not come to. */
    private <T> T finish(FutureTask<T> task) {
        task.run();
        while (!task.isDone() && !unfinished.isEmpty()) {
            unfinished.removeLast().run();
        }
        while (!unfinished.isEmpty() && unfinished.getFirst().isDone()) {
            unfinished.removeFirst();
        }
        return Tasks.resultOf(task);
    }
}
