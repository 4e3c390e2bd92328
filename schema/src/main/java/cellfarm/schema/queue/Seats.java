package cellfarm.schema.queue;

import cellfarm.core.message.Hello;
import java.util.Map;
import java.util.UUID;

/** Which node each channel's agent is connected to. The database alone decides that. */
public interface Seats {
    /** Shows that the node is alive. Its seats count as free 5 s after the last call. */
    void renew(UUID node);

    /**
     * Seats all of a hello's channels under a new epoch, which is returned, or throws {@link BadInputException} and
     * seats none.
     */
    long take(UUID node, Hello hello);

    /** Epochs by channel. */
    Map<String, Long> heldBy(UUID node);

    /** The connection that was given this epoch has ended. */
    void release(long epoch);
}
