package cellfarm.orchestrator.chore;

import java.time.Duration;

/**
 * Work that one orchestrator does for all, on a thread of its own. Its state belongs in the database: another node takes
 * over when this one dies, and a frozen one may finish a step late, so every step must be safe to repeat.
 */
public interface Chore {
    /** The same on every node. */
    String name();
    /** Between steps, in the host's time. */
    Duration interval();
    /** Does what is due, and may block. True to be called again at once. After a failure it is tried again. */
    boolean step();
    /** This node no longer has the chore, so it lets go of any device. Steps may follow if it gets the chore back. */
    default void release() {}
}
