package cellfarm.cli.bench;

import cellfarm.agent.link.Links;
import cellfarm.agent.link.TcpLink;
import cellfarm.cli.farm.Parts;
import cellfarm.core.link.LinkOpener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Two-ended links through the operating system: pseudo-terminals where socat can make them, and otherwise loopback TCP. */
final class Wires implements AutoCloseable {
    static final int BAUD = 921_600;

    /** The host's end is a port as in a rack file. The unit's end can be had once the host has opened its own. */
    record Wire(String hostPort, LinkOpener unit) {}

    private final Path folder;
    private final List<Process> relays = new ArrayList<>();

    Wires(Path folder) {
        this.folder = folder;
    }

    Wire next() throws IOException, InterruptedException {
        Path host = folder.resolve("host-" + relays.size());
        Path unit = folder.resolve("unit-" + relays.size());
        if (relay(host, unit)) {
            return new Wire(host.toString(), Links.opener(unit.toString(), BAUD));
        }
        ServerSocket listener = new ServerSocket(0, 1, InetAddress.getAllByName(Parts.LOOPBACK)[0]);
        return new Wire("tcp://" + Parts.LOOPBACK + ":" + listener.getLocalPort(), () -> {
            try (listener) {
                return new TcpLink(listener.accept());
            }
        });
    }

    private boolean relay(Path host, Path unit) throws InterruptedException {
        Process socat;
        try {
            socat = new ProcessBuilder(
                            "socat",
                            "pty,raw,echo=0,link=" + host.getFileName(),
                            "pty,raw,echo=0,link=" + unit.getFileName())
                    .directory(folder.toFile())
                    .start();
        } catch (IOException notInstalled) {
            return false;
        }
        relays.add(socat);
        while (socat.isAlive() && !(Files.exists(host) && Files.exists(unit))) {
            Thread.sleep(10);
        }
        return socat.isAlive();
    }

    @Override
    public void close() {
        relays.forEach(socat -> socat.destroyForcibly().onExit().join());
    }
}
