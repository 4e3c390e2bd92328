package cellfarm.core.message;

/**
 * A channel's answer to a {@link Command}. An accepted start is already in the journal; a refused one never runs.
 *
 * @param reason why it was refused; empty when it was not
 */
public record Reply(long commandId, boolean accepted, String reason) {}
