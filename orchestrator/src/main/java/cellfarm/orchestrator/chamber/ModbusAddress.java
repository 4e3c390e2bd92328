package cellfarm.orchestrator.chamber;

import cellfarm.core.input.BadInputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a controller is.
 *
 * @param place a host, or a serial device
 */
public record ModbusAddress(Transport transport, String place, int port, int unit, int baud) {
    private static final int MAX_CHARS = 300;
    private static final Pattern NETWORK =
            Pattern.compile("(?i)(tcp|rtu\\+tcp)://([a-z0-9._-]+|\\[[0-9a-f:.]+])(?::(\\d{1,9}))?/?");
    private static final Pattern SERIAL = Pattern.compile("/[^\\p{C}]+|COM\\d{1,3}");
    private static final Pattern OPTION = Pattern.compile("(unit|baud)=(\\d{1,9})");
    private static final Set<Integer> BAUDS = Set.of(9600, 19_200, 38_400);
    private static final int MODBUS_PORT = 502;
    private static final int HIGHEST_UNIT = 247;

    /** How frames travel. */
    public enum Transport {
        TCP,
        /** RTU frames through a serial device server. */
        RTU_OVER_TCP,
        RTU
    }

    public static ModbusAddress parse(String text) {
        if (text.length() > MAX_CHARS) {
            throw new BadInputException("a controller's address has at most " + MAX_CHARS + " characters");
        }
        String[] parts = text.split("\\?", 2);
        Map<String, Integer> options = parts.length == 2 ? options(parts[1]) : Map.of();
        int unit = options.getOrDefault("unit", 1);
        int baud = options.getOrDefault("baud", 9600);
        require(unit >= 1 && unit <= HIGHEST_UNIT, "the unit must be from 1 to " + HIGHEST_UNIT);
        require(BAUDS.contains(baud), "the baud rate must be 9600, 19200 or 38400");
        if (SERIAL.matcher(parts[0]).matches()) {
            return new ModbusAddress(Transport.RTU, parts[0], 0, unit, baud);
        }
        Matcher network = NETWORK.matcher(parts[0]);
        require(
                network.matches(),
                "'" + text + "' is not a controller's address; write tcp://HOST:PORT, rtu+tcp://HOST:PORT or a serial"
                        + " device such as /dev/ttyUSB0");
        require(!options.containsKey("baud"), "only a serial device has a baud rate");
        int port = Integer.parseInt(Objects.requireNonNullElse(network.group(3), "" + MODBUS_PORT));
        require(port >= 1 && port <= 65_535, "the port must be from 1 to 65535");
        Transport transport = network.group(1).equalsIgnoreCase("tcp") ? Transport.TCP : Transport.RTU_OVER_TCP;
        return new ModbusAddress(transport, network.group(2).toLowerCase(Locale.ROOT), port, unit, baud);
    }

    /** Controllers on one line take turns. */
    String line() {
        return transport == Transport.RTU ? place : place + ":" + port;
    }

    boolean isSameController(ModbusAddress other) {
        return line().equals(other.line()) && unit == other.unit;
    }

    private static Map<String, Integer> options(String query) {
        Map<String, Integer> options = new HashMap<>();
        for (String option : query.split("&", -1)) {
            Matcher known = OPTION.matcher(option);
            require(
                    known.matches() && options.put(known.group(1), Integer.valueOf(known.group(2))) == null,
                    "an address takes unit and baud, once each, as in /dev/ttyUSB0?unit=2&baud=19200");
        }
        return options;
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new BadInputException(problem);
        }
    }
}
