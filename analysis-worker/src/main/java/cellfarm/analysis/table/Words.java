package cellfarm.analysis.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes of text at once. An answer is a word with the top bit set in each byte that is meant. */
final class Words {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long LOW_BITS = 0x7F * EACH_BYTE;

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

    /** The next 1 to 8 characters as the end of a word whose digits are their values, after leading zeros. */
    static long figuresAt(byte[] bytes, int index, int count) {
        return (at(bytes, index) ^ ('0' * EACH_BYTE)) << (Long.SIZE - Byte.SIZE * count);
    }

    /** Adding 118 sets the top bit of a byte above nine. Beyond ASCII, a byte may also make its neighbour seem so. */
    static long nonDigits(long figures) {
        return ((figures + 118 * EACH_BYTE) | figures) & ~LOW_BITS;
    }

    /** Whether there is only one that is no digit, and it is this character. */
    static boolean isOnly(long figures, long nonDigits, char character) {
        long ones = nonDigits >>> 7;
        return (nonDigits & (nonDigits - 1)) == 0 && (figures & (0xFF * ones)) == (character ^ '0') * ones;
    }

    /** Closes up over the one that is no digit, which makes room for one more leading zero. */
    static long without(long figures, long nonDigit) {
        return (figures & -(nonDigit << 1)) | ((figures & ((nonDigit >>> 7) - 1)) << Byte.SIZE);
    }

    /** The number that eight digits make: pairs are joined, then fours, then both halves. */
    static long number(long figures) {
        long pairs = (10 * figures + (figures >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    /** The place, from 0 to 7, of the first byte that is meant. */
    static int first(long answer) {
        return Long.numberOfTrailingZeros(answer) >> 3;
    }
}
