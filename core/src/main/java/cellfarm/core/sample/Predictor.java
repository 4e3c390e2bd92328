package cellfarm.core.sample;

import java.util.Arrays;

/**
 * Guesses a column's value from its row and the values before it: a straight line when there are no weights, else a
 * linear filter about a base. Overflow wraps alike in writing and reading, so it costs space and never a value.
 */
final class Predictor {
    static final int SLOPE_FRACTION_BITS = 12;

    private static final int ORDER_BITS = 4;
    private static final int FRACTION_WIDTH_BITS = 5;

    private final long base;
    private final long slope;
    private final int fractionBits;
    private final long[] weights;

    private Predictor(long base, long slope, int fractionBits, long[] weights) {
        this.base = base;
        this.slope = slope;
        this.fractionBits = fractionBits;
        this.weights = weights;
    }

    static Predictor line(long atMiddleRow, long slope) {
        return new Predictor(atMiddleRow, slope, 0, new long[0]);
    }

    /** The first weight is the latest value's. */
    static Predictor filter(long base, int fractionBits, long... weights) {
        return new Predictor(base, 0, fractionBits, weights);
    }

    static Predictor read(AnsReader in) {
        long[] weights = new long[(int) in.bits(ORDER_BITS)];
        long base = in.signed();
        if (weights.length == 0) {
            return line(base, in.signed());
        }
        int fractionBits = (int) in.bits(FRACTION_WIDTH_BITS);
        Arrays.setAll(weights, lag -> in.signed());
        return filter(base, fractionBits, weights);
    }

    void write(AnsWriter out) {
        out.bits(weights.length, ORDER_BITS);
        out.signed(base);
        if (weights.length == 0) {
            out.signed(slope);
            return;
        }
        out.bits(fractionBits, FRACTION_WIDTH_BITS);
        for (long weight : weights) {
            out.signed(weight);
        }
    }

    /** What {@link #write} spends. */
    int bits() {
        int sum = ORDER_BITS + AnsWriter.signedBits(base);
        for (long weight : weights) {
            sum += AnsWriter.signedBits(weight);
        }
        return sum + (weights.length == 0 ? AnsWriter.signedBits(slope) : FRACTION_WIDTH_BITS);
    }

    /** What is left of each value. */
    void subtractFrom(long[] values, long[] residuals) {
        if (weights.length == 0) {
            for (int row = 0; row < values.length; row++) {
                residuals[row] = values[row] - onLine(row - values.length / 2);
            }
        } else {
            for (int row = 0; row < values.length; row++) {
                residuals[row] = values[row] - filtered(values, row);
            }
        }
    }

    /** Turns residuals back into values, in place. */
    void restore(long[] column) {
        if (weights.length == 0) {
            for (int row = 0; row < column.length; row++) {
                column[row] += onLine(row - column.length / 2);
            }
        } else {
            for (int row = 0; row < column.length; row++) {
                column[row] += filtered(column, row);
            }
        }
    }

    private long onLine(int rowsPastMiddle) {
        return base + rounded(slope * rowsPastMiddle, SLOPE_FRACTION_BITS);
    }

    /** Looks only at the values before the row. */
    private long filtered(long[] values, int row) {
        if (row < weights.length) {
            return row == 0 ? base : values[row - 1];
        }
        long sum = 0;
        for (int lag = 0; lag < weights.length; lag++) {
            sum += weights[lag] * (values[row - 1 - lag] - base);
        }
        return base + rounded(sum, fractionBits);
    }

    private static long rounded(long fixedPoint, int fractionBits) {
        return (fixedPoint + (1L << fractionBits >> 1)) >> fractionBits;
    }
}
