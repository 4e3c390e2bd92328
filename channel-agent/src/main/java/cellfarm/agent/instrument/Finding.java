package cellfarm.agent.instrument;

/**
 * The result of one check of an installation.
 *
 * @param remedy empty when there is nothing to do
 */
public record Finding(String check, Status status, String detail, String remedy) {
    /** From best to worst. */
    public enum Status {
        OK,
        SKIPPED,
        WARNING,
        FAILED
    }

    public static Finding ok(String check, String detail) {
        return new Finding(check, Status.OK, detail, "");
    }

    public static Finding skipped(String check, String detail, String remedy) {
        return new Finding(check, Status.SKIPPED, detail, remedy);
    }

    public static Finding warning(String check, String detail, String remedy) {
        return new Finding(check, Status.WARNING, detail, remedy);
    }

    public static Finding failed(String check, String detail, String remedy) {
        return new Finding(check, Status.FAILED, detail, remedy);
    }

    /** The remedy is kept only if the check fails. */
    public static Finding of(String check, boolean holds, String detail, String remedy) {
        return holds ? ok(check, detail) : failed(check, detail, remedy);
    }

    /** For a unit that somebody else may have started. */
    public static Finding alreadyOn() {
        return failed(
                "output",
                "the output is on, so the unit was left alone",
                "If no agent on any computer drives it, run cellfarm halt now.");
    }
}
