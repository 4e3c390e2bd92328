package cellfarm.cli.farm;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.util.Arrays;

/**
 * A simulated bench behind a real link. Its time passes only while the agent waits for a line, so the result does not
 * depend on how busy the machine is.
 */
final class WiredBench implements ByteLink {
    private final ByteLink near;
    private final ByteLink far;
    private final ByteLink unit;
    private final byte[] buffer = new byte[4096];
    private int unread;

    WiredBench(ByteLink near, ByteLink far, ByteLink unit) {
        this.near = near;
        this.far = far;
        this.unit = unit;
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        if (unread == 0) {
            unread = unit.read(buffer, timeoutMicros);
            if (unread == 0) {
                return 0;
            }
            far.write(Arrays.copyOf(buffer, unread));
        }
        int count = 0;
        while (count == 0) {
            count = near.read(into, 1_000_000);
        }
        unread -= count;
        return count;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        near.write(bytes);
        for (int left = bytes.length; left > 0; ) {
            int count = far.read(buffer, 1_000_000);
            unit.write(Arrays.copyOf(buffer, count));
            left -= count;
        }
    }

    @Override
    public void close() {
        near.close();
        far.close();
        unit.close();
    }
}
