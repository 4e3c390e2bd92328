package cellfarm.core.sample;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Entropy-codes a series of symbols with range asymmetric numeral systems (J. Duda, arXiv:1311.2540). A symbol is a
 * range of slots, and costs the logarithm of its share of them.
 */
final class AnsWriter {
    static final int SLOT_BITS = 13;
    static final int SLOTS = 1 << SLOT_BITS;
    /** Between symbols the state lies from here up to 256 times this. */
    static final int LOWEST_STATE = 1 << 23;

    static final int LENGTH_BITS = 6;

    /** As many bits as a state and a count of slots have together, which makes the quotient exact. */
    private static final int RECIPROCAL_BITS = 31 + SLOT_BITS;

    /** Rounded up. A multiplication takes a fraction of a division's time. */
    private static final long[] RECIPROCALS = LongStream.rangeClosed(0, SLOTS)
            .map(slots -> ((1L << RECIPROCAL_BITS) + slots - 1) / Math.max(1, slots))
            .toArray();

    private int[] symbols;
    private int count;

    AnsWriter(int expectedSymbols) {
        symbols = new int[expectedSymbols];
    }

    void symbol(int firstSlot, int slots) {
        if (count == symbols.length) {
            symbols = Arrays.copyOf(symbols, count * 2);
        }
        symbols[count++] = (firstSlot << 16) | slots;
    }

    /** The lowest bits of the value, as they are. */
    void bits(long value, int width) {
        for (int done = 0; done < width; done += SLOT_BITS) {
            int part = Math.min(SLOT_BITS, width - done);
            int slots = SLOTS >> part;
            symbol((int) ((value >>> done) & ((1 << part) - 1)) * slots, slots);
        }
    }

    /** Any 64 bits; the more leading zeros, the shorter. */
    void unsigned(long value) {
        bits(value == 0 ? 0 : 1, 1);
        if (value != 0) {
            int highestBit = 63 - Long.numberOfLeadingZeros(value);
            bits(highestBit, LENGTH_BITS);
            bits(value, highestBit);
        }
    }

    void signed(long value) {
        unsigned(zigzag(value));
    }

    /** What {@link #signed} spends on the value. */
    static int signedBits(long value) {
        return value == 0 ? 1 : LENGTH_BITS + Long.SIZE - Long.numberOfLeadingZeros(zigzag(value));
    }

    /** The coder is a stack, so it runs backwards for the reader to run forwards. */
    byte[] toBytes() {
        byte[] bytes = new byte[2 * count + Integer.BYTES];
        int start = bytes.length;
        int state = LOWEST_STATE;
        for (int index = count - 1; index >= 0; index--) {
            int slots = symbols[index] & 0xFFFF;
            // Without a branch: both bytes are written, and as many kept as bring the state below the limit.
            int limit = (LOWEST_STATE >> SLOT_BITS << 8) * slots - 1;
            int excessBytes = ((limit - state) >>> 31) + ((limit - (state >> 8)) >>> 31);
            bytes[start - 1] = (byte) state;
            bytes[start - 2] = (byte) (state >> 8);
            start -= excessBytes;
            state >>= 8 * excessBytes;
            int quotient = (int) ((state * RECIPROCALS[slots]) >>> RECIPROCAL_BITS);
            state += quotient * (SLOTS - slots) + (symbols[index] >>> 16);
        }
        start -= Integer.BYTES;
        ByteBuffer.wrap(bytes).putInt(start, state);
        return Arrays.copyOfRange(bytes, start, bytes.length);
    }

    private static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }
}
