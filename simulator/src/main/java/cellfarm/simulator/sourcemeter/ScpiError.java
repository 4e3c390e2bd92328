package cellfarm.simulator.sourcemeter;

/** An entry of the error queue, numbered as in the manual's appendix. */
final class ScpiError extends Exception {
    private static final long serialVersionUID = 1L;

    ScpiError(int code, String text) {
        super((code > 0 ? "+" : "") + code + ",\"" + text + "\"", null, false, false);
    }

    static ScpiError outOfRange() {
        return new ScpiError(-222, "Parameter data out of range");
    }

    static ScpiError illegalValue() {
        return new ScpiError(-224, "Illegal parameter value");
    }
}
