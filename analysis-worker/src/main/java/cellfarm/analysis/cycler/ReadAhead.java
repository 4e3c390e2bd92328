package cellfarm.analysis.cycler;

import cellfarm.core.input.ExplainedException;
import cellfarm.schema.thread.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Runs a source on a thread of its own, a little ahead of the caller, who sees what it would have seen without that. */
final class ReadAhead<T> {
    private static final int BATCH_BYTES = 1 << 18;

    /** Some milliseconds of work, for which either side may wait for the disk. */
    private static final int BATCHES_AHEAD = 12;

    private record Batch<T>(List<T> items, boolean isPrepared, boolean isLast) {}

    private final BlockingQueue<Batch<T>> ready = new ArrayBlockingQueue<>(BATCHES_AHEAD);
    private final ToIntFunction<T> bytesOf;
    private final Supplier<Consumer<T>> preparers;
    private volatile boolean isAbandoned;
    private volatile @Nullable Throwable failure;
    private List<T> open = new ArrayList<>();
    private long openBytes;

    private ReadAhead(ToIntFunction<T> bytesOf, Supplier<Consumer<T>> preparers) {
        this.preparers = preparers;
        this.bytesOf = bytesOf;
    }

    /**
     * What the source throws is thrown here, after the items that came before it. {@code bytesOf} may be rough. Each item is
     * first prepared, by whichever thread has less to do. A preparer gets a run of items on one thread, and must not throw.
     */
    static <T> void forEach(
            Consumer<Consumer<T>> source, ToIntFunction<T> bytesOf, Supplier<Consumer<T>> preparers, Consumer<T> sink) {
        ReadAhead<T> ahead = new ReadAhead<>(bytesOf, preparers);
        Daemons.thread("read-ahead", () -> ahead.produce(source)).start();
        try {
            ahead.consume(sink);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ExplainedException("the reading was stopped", e);
        } finally {
            ahead.isAbandoned = true;
            // Makes room for the last batches, so that the thread ends.
            ahead.ready.clear();
        }
    }

    private void consume(Consumer<T> sink) throws InterruptedException {
        Batch<T> batch;
        do {
            batch = ready.take();
            batch.items().forEach(batch.isPrepared() ? sink : preparers.get().andThen(sink));
        } while (!batch.isLast());
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void produce(Consumer<Consumer<T>> source) {
        // Made now, since the failure may be a lack of memory.
        Batch<T> end = new Batch<>(List.of(), true, true);
        try {
            try {
                source.accept(this::add);
            } finally {
                put(new Batch<>(open, false, false));
            }
        } catch (RuntimeException | Error e) {
            failure = e;
        } finally {
            put(end);
        }
    }

    private void add(T item) {
        open.add(item);
        openBytes += bytesOf.applyAsInt(item);
        if (openBytes >= BATCH_BYTES) {
            if (isAbandoned) {
                throw new CancellationException();
            }
            List<T> full = open;
            open = new ArrayList<>(full.size());
            openBytes = 0;
            boolean isCallerBusy = ready.size() > 1;
            if (isCallerBusy) {
                full.forEach(preparers.get());
            }
            put(new Batch<>(full, isCallerBusy, false));
        }
    }

    private void put(Batch<T> batch) {
        try {
            ready.put(batch);
        } catch (InterruptedException e) {
            throw new IllegalStateException("nothing else knows this thread", e);
        }
    }
}
