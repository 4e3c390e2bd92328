package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartUpTest {
    @TempDir
    Path folder;

    @Test
    void aTakenPortIsNamed() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Cli demo = Cli.run("demo", "--channels", 1, "--data", folder, "--port", taken.getLocalPort());

            assertOneMessage(demo, 1, "port " + taken.getLocalPort() + " on 127.0.0.1 is already in use");
            assertThat(folder.resolve("postgres/url")).doesNotExist();
        }
    }

    @Test
    void anUnwritableDataFolderIsNamed() throws IOException {
        Path data = Files.createFile(folder.resolve("a file")).resolve("data");

        assertOneMessage(Cli.run("demo", "--data", data), 2, "cannot write to the data folder " + data);
    }

    @Test
    void aMissingSerialDeviceIsNamed() throws IOException {
        Path device = folder.resolve("ttyNone");

        assertOneMessage(up("channels:\n  - {name: ch01, port: '" + device + "'}\n"), 1, "ch01", device.toString());
    }

    @Test
    void aMalformedRackFileIsNamedWithItsLine() throws IOException {
        assertOneMessage(up("channels:\n  - name: ch01\n    prot: /dev/x\n"), 2, "rack.yaml", "3", "'port'");
    }

    @Test
    void aLotOfAnImpossibleSizeIsNamed() throws IOException {
        try (Spawned demo = Spawned.start(
                folder, Map.of("JDK_JAVA_OPTIONS", "-Dcellfarm.cells=20"), "demo", "--scenario", "screening")) {
            Cli refused = demo.awaitExit();
            assertThat(refused.err()).contains("-Dcellfarm.cells takes 50 to 5000, not '20'");
            assertThat(refused.status()).isEqualTo(2);
        }
    }

    private Cli up(String rack) throws IOException {
        return Cli.run(
                "up",
                "--rack",
                Files.writeString(folder.resolve("rack.yaml"), rack),
                "--data",
                folder.resolve("data"),
                "--port",
                0);
    }

    private static void assertOneMessage(Cli cli, int status, String... words) {
        assertThat(cli.err()).contains(words).hasLineCount(1);
        assertThat(cli.status()).isEqualTo(status);
    }
}
