package cellfarm.core.sample;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The wrapping of every binary format: a version byte, the body, and the CRC-32C of both. */
public final class Envelope {
    public static final int OVERHEAD_BYTES = 1 + Integer.BYTES;

    private Envelope() {}

    public static byte[] seal(int version, byte[] body) {
        ByteBuffer sealed = ByteBuffer.allocate(body.length + OVERHEAD_BYTES);
        sealed.put((byte) version).put(body);
        return sealed.putInt(checksum(sealed.array(), sealed.position())).array();
    }

    /**
     * Returns the body, or throws {@link IllegalArgumentException}, and for intact bytes of another version {@link
     * UnknownVersionException}.
     *
     * @param what names the format in the message
     */
    public static ByteBuffer open(String what, int version, byte[] sealed) {
        if (sealed.length < OVERHEAD_BYTES) {
            throw damaged(what, "it has only " + sealed.length + " bytes");
        }
        int end = sealed.length - Integer.BYTES;
        if (ByteBuffer.wrap(sealed).getInt(end) != checksum(sealed, end)) {
            throw damaged(what, "its checksum does not match");
        }
        int found = Byte.toUnsignedInt(sealed[0]);
        if (found != version) {
            throw new UnknownVersionException(
                    "the " + what + " has format version " + found + ", which this cellfarm cannot read; upgrade it");
        }
        return ByteBuffer.wrap(sealed, 1, end - 1).slice();
    }

    public static IllegalArgumentException damaged(String what, String cause) {
        return new IllegalArgumentException("the " + what + " is damaged: " + cause);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    /** The bytes are intact, so they must not be taken for a torn write. */
    public static final class UnknownVersionException extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        UnknownVersionException(String message) {
            super(message);
        }
    }
}
