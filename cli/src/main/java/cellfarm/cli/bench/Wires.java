package cellfarm.cli.bench;

import cellfarm.agent.link.Links;
import cellfarm.agent.link.TcpLink;
import cellfarm.cli.farm.Parts;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.LinkOpener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** Two-ended links through the operating system: pseudo-terminals where socat can make them, and otherwise loopback TCP. */
final class Wires {
    private static final int BAUD = 921_600;

    /** The host's end opens as an agent's would. The unit's end can be had once the host has opened its own. */
    record Wire(LinkOpener host, LinkOpener unit) {}

    private final ScratchFarm farm;
    private boolean hasSocat = true;
    private int count;

    Wires(ScratchFarm farm) {
        this.farm = farm;
    }

    String kind() {
        return hasSocat ? "pty" : "tcp";
    }

    Wire next() throws IOException, InterruptedException {
        Path host = farm.data.root().resolve("host-" + count);
        Path unit = farm.data.root().resolve("unit-" + count++);
        if (hasSocat && startSocat(host, unit)) {
            farm.await("socat", () -> Files.exists(host) && Files.exists(unit));
            ByteLink unitEnd = Links.opener(unit.toString(), BAUD).open();
            return new Wire(Links.opener(host.toString(), BAUD), () -> unitEnd);
        }
        ServerSocket listener = new ServerSocket(0, 1, InetAddress.getAllByName(Parts.LOOPBACK)[0]);
        farm.lifecycle.atClose(listener);
        return new Wire(
                Links.opener("tcp://" + Parts.LOOPBACK + ":" + listener.getLocalPort(), BAUD),
                () -> new TcpLink(listener.accept()));
    }

    private boolean startSocat(Path host, Path unit) {
        try {
            Process socat = new ProcessBuilder(
                            "socat",
                            "pty,raw,echo=0,link=" + host.getFileName(),
                            "pty,raw,echo=0,link=" + unit.getFileName())
                    .directory(farm.data.root().toFile())
                    .start();
            farm.lifecycle.atClose(() -> socat.destroyForcibly().waitFor());
        } catch (IOException notInstalled) {
            hasSocat = false;
        }
        return hasSocat;
    }
}
