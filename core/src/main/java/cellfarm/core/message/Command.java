package cellfarm.core.message;

import org.jspecify.annotations.Nullable;

/**
 * An order to a channel.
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
        /** Switches the output off and keeps the run's place. */
        PAUSE,
        /** Carries on with a paused run, after the checks of a start. */
        RESUME,
        /** Ends the present step. The only kind that must not be repeated. */
        SKIP,
        /** Halts whatever the channel does, pauses its run and latches the channel until it is cleared. */
        ESTOP,
        /** Releases the channel's latched trip. */
        CLEAR
    }
}
