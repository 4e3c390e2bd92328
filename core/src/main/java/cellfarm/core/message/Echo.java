package cellfarm.core.message;

/**
 * The answer to a {@link Pulse}, which shows that the orchestrator is not frozen.
 *
 * @param cutOff it has lost the database while others have it, so an agent that knows another should go there
 */
public record Echo(boolean cutOff) {}
