package cellfarm.schema.results;

/** A job that kept failing, and the last reason. */
public record ParkedJob(long id, long runId, int stepCount, int attempts, String failure) {}
