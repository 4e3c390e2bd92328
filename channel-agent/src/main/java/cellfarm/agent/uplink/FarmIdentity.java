package cellfarm.agent.uplink;

import java.io.IOException;
import java.util.Optional;
import java.util.UUID;

/** Which farm an agent's journals belong to. Run numbers mean something else in any other. */
public interface FarmIdentity {
    /** Empty until the agent has met a farm. */
    Optional<UUID> get();

    /** Durable when it returns. */
    void set(UUID farmId) throws IOException;
}
