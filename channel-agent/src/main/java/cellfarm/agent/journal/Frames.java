package cellfarm.agent.journal;

import java.io.IOException;
import java.nio.ByteBuffer;

/** How both kinds of journal file delimit what they hold: a length, then that many sealed bytes. */
final class Frames {
    static final int MAX_BYTES = 8 << 20;

    private Frames() {}

    static byte[] around(byte[] sealed) {
        return ByteBuffer.allocate(Integer.BYTES + sealed.length)
                .putInt(sealed.length)
                .put(sealed)
                .array();
    }

    /** Throws {@link IllegalArgumentException} when the frame does not end by the limit. */
    static byte[] read(Storage storage, String name, long offset, long limit) throws IOException {
        long room = Math.min(limit - offset - Integer.BYTES, MAX_BYTES);
        int length = room < 0
                ? -1
                : ByteBuffer.wrap(storage.read(name, offset, Integer.BYTES)).getInt();
        if (length < 0 || length > room) {
            throw new IllegalArgumentException("a frame runs past the end");
        }
        return storage.read(name, offset + Integer.BYTES, length);
    }
}
