package cellfarm.agent.link;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A link over a TCP connection. */
public final class TcpLink implements ByteLink {
    private static final Logger LOG = LoggerFactory.getLogger(TcpLink.class);
    private static final int CONNECT_TIMEOUT_MILLIS = 3000;

    private final Socket socket;
    private final String name;
    private final InputStream in;
    private final OutputStream out;

    /** Takes over a connected socket. */
    public TcpLink(Socket socket) throws IOException {
        this.socket = socket;
        name = "tcp://" + socket.getInetAddress().getHostAddress() + ":" + socket.getPort();
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        in = socket.getInputStream();
        out = socket.getOutputStream();
    }

    static TcpLink connect(String host, int port) throws IOException {
        Socket socket = new Socket();
        try {
            socket.connect(new InetSocketAddress(host, port), CONNECT_TIMEOUT_MILLIS);
            return new TcpLink(socket);
        } catch (IOException e) {
            socket.close();
            throw new IOException(
                    "cannot connect to tcp://" + host + ":" + port + " ("
                            + (e instanceof UnknownHostException ? "unknown host" : e.getMessage())
                            + "); check the address, and that the instrument or simulator is running",
                    e);
        }
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        int count;
        try {
            // To a socket, zero means for ever. The shortest wait also finds out whether the other end has closed.
            socket.setSoTimeout((int) Math.min(Integer.MAX_VALUE, Math.max(0, timeoutMicros - 1) / 1000 + 1));
            count = in.read(into);
        } catch (SocketTimeoutException e) {
            return 0;
        } catch (IOException e) {
            throw new IOException("lost the connection to " + name + " (" + e.getMessage() + ")", e);
        }
        if (count < 0) {
            throw new IOException(name + " closed the connection");
        }
        return count;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        WriteDeadline.enforce(this, name, WriteDeadline.PATIENCE_MILLIS, () -> out.write(bytes));
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Closing {} failed", name, e);
        }
    }
}
