package cellfarm.agent.link;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Linux's table of TCP connections. A network adapter may take a second client, who would disturb the first. */
final class OpenConnections {
    private static final List<Path> TABLES = List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"));
    private static final Pattern ESTABLISHED = Pattern.compile("\\s*\\d+: \\S+ (\\p{XDigit}+):(\\p{XDigit}{4}) 01 .*");

    private OpenConnections() {}

    static boolean reach(String host, int port) throws IOException {
        for (Path table : TABLES) {
            for (String line : Files.isReadable(table) ? Files.readAllLines(table) : List.<String>of()) {
                Matcher peer = ESTABLISHED.matcher(line);
                if (peer.matches()
                        && Integer.parseInt(peer.group(2), 16) == port
                        && List.of(InetAddress.getAllByName(host)).contains(address(peer.group(1)))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The table prints an address as words in the computer's own byte order. */
    private static InetAddress address(String hex) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(hex.length() / 2).order(ByteOrder.nativeOrder());
        for (int start = 0; start < hex.length(); start += 8) {
            bytes.putInt(Integer.parseUnsignedInt(hex, start, start + 8, 16));
        }
        return InetAddress.getByAddress(bytes.array());
    }
}
