package cellfarm.core.message;

import org.jspecify.annotations.Nullable;

/**
 * An order to a channel. Repeating one is harmless.
 *
 * @param id echoed in the {@link Reply}
 * @param runId the run it is meant for; 0 for an order to the channel itself
 * @param assignment present only in a start
 */
public record Command(
        long id, Kind kind, long runId, @Nullable Assignment assignment) {
    /** What is ordered. */
    public enum Kind {
        START,
        STOP,
        /** Releases the channel's latched trip. */
        CLEAR
    }
}
