package cellfarm.core.units;

/** Text that is not the number or quantity wanted. The message gives cause and remedy; the caller knows the place. */
public final class BadQuantityException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    BadQuantityException(String message) {
        super(message);
    }
}
