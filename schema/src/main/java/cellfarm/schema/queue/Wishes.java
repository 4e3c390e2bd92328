package cellfarm.schema.queue;

import org.jspecify.annotations.Nullable;

/**
 * What a submitter asks of the queue.
 *
 * @param priority of a cell's queued runs, the highest goes first
 * @param driver the only kind of instrument that may run it; null for any
 */
public record Wishes(int priority, @Nullable String driver) {
    public static final Wishes NONE = new Wishes(0, null);
}
