package cellfarm.orchestrator.lot.grading;

/** What a cell is good for. */
public enum Grade {
    PASS,
    /** Accepted, but past a marginal limit. */
    MARGINAL,
    REJECT,
    /** Not rejected, but a measurement is missing. */
    INCOMPLETE
}
