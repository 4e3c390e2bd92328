package cellfarm.orchestrator.export;

import cellfarm.core.sample.Scale;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Writes rows of numbers straight into ASCII bytes, because an export holds hundreds of millions of them. */
final class CsvBytes {
    private static final int MAX_DECIMALS = 15;
    private static final int LONGEST_NUMBER_BYTES = 24;
    /** Above this a double no longer holds every whole number. */
    private static final double EXACT_LIMIT = 0x1p53;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    /** The four characters of each number below 10,000. */
    private static final int[] QUADS = IntStream.range(0, 10_000)
            .map(n -> 0x30303030 | (n / 1000) << 24 | (n / 100 % 10) << 16 | (n / 10 % 10) << 8 | (n % 10))
            .toArray();

    private byte[] bytes = new byte[1 << 16];
    private int length;

    /** So many decimals that every count can be told from its neighbours. */
    static int decimalsFor(Scale scale) {
        return (int) Math.max(0, Math.min(MAX_DECIMALS, Math.ceil(-Math.log10(Math.abs(scale.perCount()) / 2))));
    }

    /** NaN leaves the field empty. */
    void number(double value, int decimals) {
        double scaled = value * (double) POWERS_OF_TEN[decimals];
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
        reserve(LONGEST_NUMBER_BYTES + Long.BYTES);
        int at = length;
        if (scaled < 0) {
            bytes[at++] = '-';
        }
        long whole = Math.abs(scaled) / POWERS_OF_TEN[decimals];
        int wholeDigits = 1;
        while (wholeDigits < POWERS_OF_TEN.length && whole >= POWERS_OF_TEN[wholeDigits]) {
            wholeDigits++;
        }
        at = digits(whole, wholeDigits, at);
        if (decimals > 0) {
            bytes[at] = '.';
            at = digits(Math.abs(scaled) - whole * POWERS_OF_TEN[decimals], decimals, at + 1);
        }
        bytes[at] = ',';
        length = at + 1;
    }

    /** Writes so many digits, eight at a time, and returns their end. It spoils up to seven bytes after that. */
    private int digits(long value, int count, int at) {
        if (count > 8) {
            return eightDigits((int) (value % 100_000_000), 8, digits(value / 100_000_000, count - 8, at));
        }
        return eightDigits((int) value, count, at);
    }

    private int eightDigits(int value, int count, int at) {
        long word = (long) QUADS[value / 10_000] << 32 | QUADS[value % 10_000];
        WORDS.set(bytes, at, word << (8 * (8 - count)));
        return at + count;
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
