package cellfarm.schema.ingest;

import cellfarm.core.input.ExplainedException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Work that another thread does for the one that stores. */
final class Tasks {
    private Tasks() {}

    /** Waits, and gives what the work gave or throws what it threw. */
    static <T> T resultOf(Future<T> task) {
        try {
            return task.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ExplainedException("storing was stopped", e);
        }
    }
}
