package cellfarm.analysis.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/** Looks at eight bytes of text at once. An answer is a word with the top bit set in each byte that is meant. */
final class Words {
    static final int MOST_DIGITS = 2 * Long.BYTES;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long LOW_BITS = 0x7F * EACH_BYTE;

    private static final long[] TENS =
            LongStream.iterate(1, power -> 10 * power).limit(Long.BYTES + 1).toArray();

    private Words() {}

    static long at(byte[] bytes, int index) {
        return (long) LONGS.get(bytes, index);
    }

    /** Adding 127 to its low bits leaves the top bit clear only in a byte that the character made zero. */
    static long matches(long word, char character) {
        long differences = word ^ (character * EACH_BYTE);
        return ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
    }

    static long beyondAscii(long word) {
        return word & ~LOW_BITS;
    }

    /** How many digits begin here, up to {@link #MOST_DIGITS}. The array must go on for so many bytes. */
    static int digitsAt(byte[] bytes, int index) {
        int digits = leadingDigits(at(bytes, index));
        return digits < Long.BYTES ? digits : digits + leadingDigits(at(bytes, index + Long.BYTES));
    }

    /** A number with some of those digits written after it. */
    static long append(long number, byte[] bytes, int index, int digits) {
        if (digits <= Long.BYTES) {
            return digits == 0 ? number : number * TENS[digits] + number(at(bytes, index), digits);
        }
        int more = digits - Long.BYTES;
        return (number * TENS[Long.BYTES] + number(at(bytes, index), Long.BYTES)) * TENS[more]
                + number(at(bytes, index + Long.BYTES), more);
    }

    /** Subtracting '0' sets the top bit of a lower character, and adding 70 that of a higher one. */
    private static int leadingDigits(long word) {
        return first(((word - '0' * EACH_BYTE) | (word + 70 * EACH_BYTE)) & ~LOW_BITS);
    }

    /** The number in the first 1 to 8 bytes, which are digits: pairs are joined, then fours, then both halves. */
    private static long number(long word, int digits) {
        long ones = (word << (Long.SIZE - Byte.SIZE * digits)) & (0x0F * EACH_BYTE);
        long pairs = (10 * ones + (ones >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    /** The place, from 0 to 7, of the first byte that is meant. */
    static int first(long answer) {
        return Long.numberOfTrailingZeros(answer) >> 3;
    }
}
