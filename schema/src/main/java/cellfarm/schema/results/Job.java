package cellfarm.schema.results;

/**
 * A leased piece of analysis.
 *
 * @param stepCount the step that ended; 0 when the whole run did
 * @param attempt counted from 1
 */
public record Job(long id, long runId, int stepCount, int attempt) {}
