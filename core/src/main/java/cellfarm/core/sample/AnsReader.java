package cellfarm.core.sample;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** Reads what {@link AnsWriter} wrote. Throws {@link BufferUnderflowException} past the end. */
final class AnsReader {
    /** A refill looks at two bytes, however many it takes. */
    private static final int LOOK_AHEAD_BYTES = 2;

    private final byte[] bytes;
    private final int end;
    private int position;
    private int state;

    AnsReader(ByteBuffer stream) {
        state = stream.getInt();
        end = stream.remaining();
        bytes = new byte[end + LOOK_AHEAD_BYTES];
        stream.get(bytes, 0, end);
    }

    /** A slot of the next symbol, which the caller looks up and then {@link #consume}s. */
    int slot() {
        return state & (AnsWriter.SLOTS - 1);
    }

    void consume(int slots, int placeAmongThem) {
        int next = slots * (state >>> AnsWriter.SLOT_BITS) + placeAmongThem;
        // Without a branch, which noise would make unpredictable: 0, 8 or 16 bits bring the state back into its range.
        int missingBits = (Integer.numberOfLeadingZeros(next) - 1) & 24;
        int ahead = ((bytes[position] & 0xFF) << 8) | (bytes[position + 1] & 0xFF);
        state = (next << missingBits) | (ahead >>> (16 - missingBits));
        position += missingBits >> 3;
        if (position > end) {
            throw new BufferUnderflowException();
        }
    }

    /** At most {@link AnsWriter#SLOT_BITS}. */
    int fewBits(int width) {
        int spare = AnsWriter.SLOT_BITS - width;
        int part = slot() >> spare;
        consume(1 << spare, state & ((1 << spare) - 1));
        return part;
    }

    long bits(int width) {
        long value = 0;
        for (int done = 0; done < width; done += AnsWriter.SLOT_BITS) {
            value |= (long) fewBits(Math.min(AnsWriter.SLOT_BITS, width - done)) << done;
        }
        return value;
    }

    long unsigned() {
        if (bits(1) == 0) {
            return 0;
        }
        int highestBit = (int) bits(AnsWriter.LENGTH_BITS);
        return (1L << highestBit) | bits(highestBit);
    }

    long signed() {
        long zigzag = unsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    boolean isAtEnd() {
        return state == AnsWriter.LOWEST_STATE && position == end;
    }
}
