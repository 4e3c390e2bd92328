package cellfarm.analysis.cycler;

import java.nio.ByteBuffer;
import java.util.stream.DoubleStream;

/**
 * Codes a column exactly, mostly in a byte or two for each number: as the step in its last decimal from the number before.
 * One that has more decimals is written whole, and writer and reader then both try one decimal more.
 */
final class DecimalSteps {
    static final int MOST_BYTES = 1 + Double.BYTES;

    private static final double[] TENS =
            DoubleStream.iterate(1, power -> 10 * power).limit(18).toArray();
    private static final double MOST_DIGITS = 0x1p53;
    private static final int WRITTEN_WHOLE = 0;

    private int decimals;
    private long lastDigits;

    void write(double value, ByteBuffer out) {
        double digits = Math.rint(value * TENS[decimals]);
        // Adding zero makes -0 differ from its digits, as it must.
        if (Math.abs(digits) < MOST_DIGITS
                && Double.doubleToRawLongBits(digits / TENS[decimals] + 0.0) == Double.doubleToRawLongBits(value)) {
            long step = (long) digits - lastDigits;
            lastDigits = (long) digits;
            long code = 1 + ((step << 1) ^ (step >> 63));
            for (; code > 0x7F; code >>>= 7) {
                out.put((byte) (code | 0x80));
            }
            out.put((byte) code);
        } else {
            out.put((byte) WRITTEN_WHOLE).putDouble(value);
            missed(value);
        }
    }

    double read(ByteBuffer in) {
        int part = in.get();
        if (part == WRITTEN_WHOLE) {
            double value = in.getDouble();
            missed(value);
            return value;
        }
        long code = part & 0x7F;
        for (int shift = 7; part < 0; shift += 7) {
            part = in.get();
            code |= (long) (part & 0x7F) << shift;
        }
        lastDigits += ((code - 1) >>> 1) ^ -((code - 1) & 1);
        return (double) lastDigits / TENS[decimals];
    }

    /** A blank or a -0 says nothing of the decimals. */
    private void missed(double value) {
        if (Math.abs(value) > 0) {
            decimals = (decimals + 1) % TENS.length;
        }
    }
}
