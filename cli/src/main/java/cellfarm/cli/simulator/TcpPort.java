package cellfarm.cli.simulator;

import cellfarm.agent.link.TcpLink;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A loopback port that, like a serial device, serves one client at a time. */
final class TcpPort implements Port {
    private static final Logger LOG = LoggerFactory.getLogger(TcpPort.class);
    private static final String HOST = "127.0.0.1";
    /** Keeps an accelerated unit from running far ahead of a slow client. */
    private static final int SEND_BUFFER_BYTES = 32 << 10;

    private final ServerSocket listener;
    private @Nullable ByteLink newcomer;

    /** Listens on a port; 0 takes a free one. */
    TcpPort(int number) {
        try {
            listener = new ServerSocket();
        } catch (IOException e) {
            throw new ExplainedException("cannot open a socket: " + e.getMessage(), e);
        }
        try {
            listener.bind(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], number));
        } catch (IOException e) {
            close();
            throw new ExplainedException(
                    "cannot listen on port " + number + " (" + e.getMessage()
                            + "). Choose another --port, or leave it out to take free ones.",
                    e);
        }
    }

    @Override
    public String address() {
        return "tcp://" + HOST + ":" + listener.getLocalPort();
    }

    @Override
    public @Nullable ByteLink awaitClient(long timeoutMicros) {
        ByteLink client = newcomer == null ? accept(timeoutMicros) : newcomer;
        newcomer = null;
        return client;
    }

    /** A newcomer gets until the next call, because it may be the present client, whose leaving is not yet seen. */
    @Override
    public void turnAwayOthers() {
        if (newcomer != null) {
            LOG.warn("{} is in use, so a second client was turned away", address());
            newcomer.close();
        }
        newcomer = accept(0);
    }

    private @Nullable ByteLink accept(long timeoutMicros) {
        try {
            listener.setSoTimeout((int) Math.max(1, timeoutMicros / 1000));
            Socket socket = listener.accept();
            socket.setSendBufferSize(SEND_BUFFER_BYTES);
            return new TcpLink(socket);
        } catch (SocketTimeoutException nobodyCame) {
            return null;
        } catch (IOException e) {
            throw new ExplainedException("cannot accept a client on " + address() + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        if (newcomer != null) {
            newcomer.close();
        }
        try {
            listener.close();
        } catch (IOException e) {
            LOG.debug("cannot close {}", address(), e);
        }
    }
}
