package cellfarm.core.input;

/** A failure that is not the input's fault and whose message says all a user needs. Exit status 1, no stack trace. */
public class ExplainedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ExplainedException(String message) {
        super(message);
    }

    public ExplainedException(String message, Throwable cause) {
        super(message, cause);
    }
}
