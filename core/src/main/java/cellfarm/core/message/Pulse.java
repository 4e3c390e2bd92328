package cellfarm.core.message;

/** The agent's monotonic clock, from which the orchestrator works out each {@link Order}'s deadline. */
public record Pulse(long clockMicros) {}
