package cellfarm.cli.bench;

import cellfarm.core.link.ByteLink;
import java.io.IOException;

/** Another link, for a subclass to watch or hold up. */
abstract class ForwardingLink implements ByteLink {
    private final ByteLink link;

    ForwardingLink(ByteLink link) {
        this.link = link;
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        return link.read(into, timeoutMicros);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        link.write(bytes);
    }

    @Override
    public void close() {
        link.close();
    }
}
