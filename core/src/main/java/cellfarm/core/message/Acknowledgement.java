package cellfarm.core.message;

/** Every record of the run up to this sequence is committed, so the agent may drop them. */
public record Acknowledgement(long runId, long throughSequence) {}
