package cellfarm.core.message;

/**
 * A command as it travels. On one connection, commands' ids rise.
 *
 * @param deadlineMicros on the agent's own monotonic clock; after it, the command is not begun
 */
public record Order(Command command, long deadlineMicros) {}
