package cellfarm.core.message;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link Hello}.
 *
 * @param refusal why the agent is turned away; null when it is not
 */
public record Welcome(UUID farmId, @Nullable String refusal) {}
