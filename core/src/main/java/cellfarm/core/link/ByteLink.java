package cellfarm.core.link;

import java.io.IOException;

/** A byte stream to an instrument. One thread reads and writes; any thread may close. */
public interface ByteLink extends AutoCloseable {
    /**
     * Returns as soon as there are bytes. On a simulated link, waiting is what makes time pass.
     *
     * @param timeoutMicros 0 takes only what has already arrived
     * @return the number of bytes read; 0 after the timeout
     * @throws IOException when the other end is gone
     */
    int read(byte[] into, long timeoutMicros) throws IOException;

    /** Writes all the bytes or throws. Never blocks without bound. */
    void write(byte[] bytes) throws IOException;

    /** The device's serial number, where the system knows one; otherwise empty. */
    default String identity() {
        return "";
    }

    @Override
    void close();
}
