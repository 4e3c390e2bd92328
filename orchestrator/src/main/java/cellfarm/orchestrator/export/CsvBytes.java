package cellfarm.orchestrator.export;

import cellfarm.core.sample.Scale;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Writes rows of numbers straight into ASCII bytes, because an export holds hundreds of millions of them. */
final class CsvBytes {
    private static final int MAX_DECIMALS = 15;
    private static final int LONGEST_NUMBER_BYTES = 24;
    /** Above this a double no longer holds every whole number. */
    private static final double EXACT_LIMIT = 0x1p53;

    private static final double[] POWERS_OF_TEN = IntStream.rangeClosed(0, MAX_DECIMALS)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();

    private final byte[] digits = new byte[LONGEST_NUMBER_BYTES];
    private byte[] bytes = new byte[1 << 16];
    private int length;

    /** So many decimals that every count can be told from its neighbours. */
    static int decimalsFor(Scale scale) {
        return (int) Math.max(0, Math.min(MAX_DECIMALS, Math.ceil(-Math.log10(Math.abs(scale.perCount()) / 2))));
    }

    /** NaN leaves the field empty. */
    void number(double value, int decimals) {
        double scaled = value * POWERS_OF_TEN[decimals];
        if (Double.isNaN(value)) {
            text("");
        } else if (Math.abs(scaled) < EXACT_LIMIT) {
            fixedPoint(Math.round(scaled), decimals);
        } else {
            text(Double.toString(value));
        }
    }

    /** Writes {@code scaled} × 10^−{@code decimals}. */
    void fixedPoint(long scaled, int decimals) {
        int start = digits.length;
        digits[--start] = ',';
        long rest = Math.abs(scaled);
        for (int place = 0; rest > 0 || place <= decimals; place++) {
            if (place == decimals && place > 0) {
                digits[--start] = '.';
            }
            digits[--start] = (byte) ('0' + rest % 10);
            rest /= 10;
        }
        if (scaled < 0) {
            digits[--start] = '-';
        }
        reserve(digits.length);
        System.arraycopy(digits, start, bytes, length, digits.length - start);
        length += digits.length - start;
    }

    /** The text must be ASCII and need no quotes. */
    void text(String field) {
        reserve(field.length() + 1);
        for (int index = 0; index < field.length(); index++) {
            bytes[length++] = (byte) field.charAt(index);
        }
        bytes[length++] = ',';
    }

    void endRow() {
        bytes[length - 1] = '\n';
    }

    /** All that was written since the last call. */
    byte[] take() {
        byte[] written = Arrays.copyOf(bytes, length);
        length = 0;
        return written;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + more));
        }
    }
}
