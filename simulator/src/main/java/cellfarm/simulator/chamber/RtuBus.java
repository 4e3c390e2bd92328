package cellfarm.simulator.chamber;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;

/** Controllers on one serial line, in Modbus RTU: a unit, a request, and a CRC with its low byte first. */
public final class RtuBus {
    /** Every request that a controller here serves has this length. */
    private static final int FRAME_BYTES = 8;

    private static final long READ_MICROS = 100_000;

    private final Map<Integer, SimulatedF4> byUnit;
    private final byte[] window = new byte[FRAME_BYTES];

    public RtuBus(Map<Integer, SimulatedF4> byUnit) {
        this.byUnit = Map.copyOf(byUnit);
    }

    /** Until the thread is interrupted or the link fails. */
    public void serve(ByteLink link) throws IOException {
        byte[] next = new byte[1];
        while (!Thread.currentThread().isInterrupted()) {
            byte[] answer = link.read(next, READ_MICROS) == 1 ? take(next[0]) : new byte[0];
            if (answer.length > 0) {
                link.write(answer);
            }
        }
    }

    /** The answer, if this byte ends a frame. Frames are found by their CRC, since a pty keeps no silences. */
    public byte[] take(byte next) {
        System.arraycopy(window, 1, window, 0, FRAME_BYTES - 1);
        window[FRAME_BYTES - 1] = next;
        if (crc(window, FRAME_BYTES) != 0) {
            return new byte[0];
        }
        byte unit = window[0];
        SimulatedF4 controller = byUnit.get(Byte.toUnsignedInt(unit));
        byte[] answer =
                controller == null ? new byte[0] : controller.answer(Arrays.copyOfRange(window, 1, FRAME_BYTES - 2));
        Arrays.fill(window, (byte) 0);
        if (answer.length == 0) {
            return answer;
        }
        ByteBuffer frame = ByteBuffer.allocate(answer.length + 3)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(unit)
                .put(answer);
        return frame.putShort((short) crc(frame.array(), answer.length + 1)).array();
    }

    private static int crc(byte[] bytes, int length) {
        int crc = 0xFFFF;
        for (int at = 0; at < length; at++) {
            crc ^= Byte.toUnsignedInt(bytes[at]);
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 1) == 0 ? crc >>> 1 : (crc >>> 1) ^ 0xA001;
            }
        }
        return crc;
    }
}
