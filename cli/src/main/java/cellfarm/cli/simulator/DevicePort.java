package cellfarm.cli.simulator;

import cellfarm.agent.link.Links;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A serial device, usually one end of a pty pair, which is opened again when it was lost. */
final class DevicePort implements Port {
    private static final int BAUD = 115_200;
    private static final long RETRY_MICROS = 250_000;

    private final String path;
    private final LinkOpener opener;
    private @Nullable ByteLink opened;
    private long nextTryMicros = Clock.SYSTEM.monotonicMicros();

    DevicePort(String path) {
        this.path = path;
        opener = Links.opener(path, BAUD);
        try {
            opened = opener.open();
        } catch (IOException e) {
            throw new ExplainedException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public String address() {
        return path;
    }

    @Override
    public @Nullable ByteLink awaitClient(long timeoutMicros) {
        ByteLink client = opened == null ? reopen() : opened;
        opened = null;
        if (client == null) {
            LockSupport.parkNanos(1000 * timeoutMicros);
        }
        return client;
    }

    private @Nullable ByteLink reopen() {
        if (Clock.SYSTEM.monotonicMicros() < nextTryMicros) {
            return null;
        }
        nextTryMicros = Clock.SYSTEM.monotonicMicros() + RETRY_MICROS;
        try {
            return opener.open();
        } catch (IOException stillGone) {
            return null;
        }
    }

    @Override
    public void close() {
        if (opened != null) {
            opened.close();
        }
    }
}
