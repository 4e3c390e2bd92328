package cellfarm.orchestrator.api;

/** A request that is turned down with an HTTP status, and the reason. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int status;

    Refusal(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static Refusal noRun(long runId) {
        return new Refusal(404, "there is no run " + runId);
    }
}
