package cellfarm.cli.terminal;

import cellfarm.core.input.BadInputException;

/** Checks flags that take a share of a whole. */
public final class Shares {
    private Shares() {}

    public static double require(String flag, double value) {
        if (!(value >= 0 && value <= 1)) {
            throw new BadInputException(flag + " must be from 0 to 1, not " + value + "; write 80 % as 0.8");
        }
        return value;
    }
}
