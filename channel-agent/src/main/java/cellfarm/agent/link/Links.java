package cellfarm.agent.link;

import cellfarm.core.input.BadInputException;
import cellfarm.core.link.LinkOpener;
import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.TreeMap;

/** Where links to instruments come from. */
public final class Links {
    private static final String TCP_PREFIX = "tcp://";
    private static final int HIGHEST_TCP_PORT = 65_535;

    private Links() {}

    /**
     * Opens nothing yet, but throws {@link BadInputException} for what can never be opened.
     *
     * @param port {@code tcp://host:port}, or a serial device or a link to one
     * @param baud ignored over TCP
     */
    public static LinkOpener opener(String port, int baud) {
        if (isTcp(port)) {
            URI address = tcpAddress(port);
            return () -> TcpLink.connect(address.getHost(), address.getPort());
        }
        if (port.isBlank() || port.contains("://") || port.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(
                    "'" + port + "' is not a port; write a serial device such as /dev/ttyACM0, or tcp://host:port");
        }
        if (baud <= 0) {
            throw new BadInputException("the baud rate of " + port + " must be above 0, such as 115200");
        }
        return () -> SerialLink.open(port, baud);
    }

    /**
     * Runs the action once when the JVM shuts down, while serial ports still work. An ordinary shutdown hook would race
     * with jSerialComm's, which closes them. The action must not open a port.
     *
     * @return withdraws the action
     */
    public static Runnable beforePortsClose(Runnable action) {
        return LastActions.add(action);
    }

    /** Whether a program on this computer is connected to a TCP port. Only Linux can tell; a serial port refuses by itself. */
    public static boolean isConnectedTo(String port) throws IOException {
        if (!isTcp(port)) {
            return false;
        }
        URI address = tcpAddress(port);
        return OpenConnections.reach(address.getHost(), address.getPort());
    }

    public static boolean isTcp(String port) {
        return port.regionMatches(true, 0, TCP_PREFIX, 0, TCP_PREFIX.length());
    }

    /** The serial ports that the system knows, with their descriptions. None is opened. */
    public static Map<String, String> serialPorts() throws IOException {
        SerialLibrary.load();
        Map<String, String> ports = new TreeMap<>();
        for (SerialPort port : SerialPort.getCommPorts()) {
            ports.put(port.getSystemPortPath(), port.getPortDescription());
        }
        return ports;
    }

    private static URI tcpAddress(String port) {
        String problem = "'" + port + "' is not a TCP address; write tcp://host:port, such as tcp://127.0.0.1:5025";
        try {
            URI address = new URI(port);
            if (address.getHost() == null || address.getPort() < 1 || address.getPort() > HIGHEST_TCP_PORT) {
                throw new BadInputException(problem);
            }
            return address;
        } catch (URISyntaxException e) {
            throw new BadInputException(problem);
        }
    }
}
