package cellfarm.core.sample;

import java.nio.ByteBuffer;

/** Reads what {@link AnsWriter} wrote. Throws {@link BufferUnderflowException} past the end. */
final class AnsReader {
    private final ByteBuffer bytes;
    private int state;

    AnsReader(ByteBuffer bytes) {
        this.bytes = bytes;
        this.state = bytes.getInt();
    }

    /** A slot of the next symbol, which the caller looks up and then {@link #consume}s. */
    int slot() {
        return state & (AnsWriter.SLOTS - 1);
    }

    void consume(int firstSlot, int slots) {
        int next = slots * (state >>> AnsWriter.SLOT_BITS) + slot() - firstSlot;
        while (next < AnsWriter.LOWEST_STATE) {
            next = (next << 8) | (bytes.get() & 0xFF);
        }
        state = next;
    }

    long bits(int width) {
        long value = 0;
        for (int done = 0; done < width; done += AnsWriter.SLOT_BITS) {
            int spare = AnsWriter.SLOT_BITS - Math.min(AnsWriter.SLOT_BITS, width - done);
            int part = slot() >> spare;
            consume(part << spare, 1 << spare);
            value |= (long) part << done;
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
        return state == AnsWriter.LOWEST_STATE && !bytes.hasRemaining();
    }
}
