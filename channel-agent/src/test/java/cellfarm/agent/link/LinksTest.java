package cellfarm.agent.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.BadInputException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.testing.PtyPair;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksTest {
    private static final int BAUD = 4_000_000;

    @TempDir
    Path directory;

    @Test
    void aSerialPortCarriesEveryByteAndNoticesAPulledCable() throws IOException {
        PtyPair cable = PtyPair.open(directory);
        try (ByteLink near = open(cable.near());
                ByteLink far = open(cable.far())) {
            assertCarries(near, far);
            cable.close();
            assertThatThrownBy(() -> take(near, 1)).hasMessageContaining("is gone");
            assertThatThrownBy(() -> near.write(new byte[1])).hasMessageContaining("is gone");
        } finally {
            cable.close();
        }
    }

    @Test
    void aSerialPortHasOneUserAtATime() throws IOException {
        try (PtyPair cable = PtyPair.open(directory)) {
            ByteLink first = open(cable.near());
            assertThatThrownBy(() -> open(cable.near())).hasMessageContaining("is in use");
            first.close();
            open(cable.near()).close();
        }
    }

    @Test
    void aWriteThatNobodyTakesEnds() throws IOException {
        try (PtyPair cable = PtyPair.open(directory);
                ByteLink link = open(cable.near())) {
            assertThatThrownBy(() -> writeForEver(link)).hasMessageContaining("stopped taking data");
        }
    }

    @Test
    void saysWhatIsWrongWithAPort() throws IOException {
        assertThatThrownBy(() -> open(directory.resolve("ttyACM9").toString()))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("ttyACM9 does not exist; plug");
        assertThatThrownBy(() -> open(directory.toString())).hasMessageContaining("is not a serial port");
        for (String port : List.of("tcp://127.0.0.1", "tcp://127.0.0.1:70000", "tcp:// x", "udp://127.0.0.1:1", " ")) {
            assertThatThrownBy(() -> Links.opener(port, BAUD)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void aSocketCarriesEveryByteAndNoticesItsEnd() throws IOException {
        String address;
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            address = "tcp://127.0.0.1:" + server.getLocalPort();
            try (ByteLink near = open(address);
                    Socket accepted = server.accept()) {
                ByteLink far = new TcpLink(accepted);
                assertCarries(near, far);
                far.close();
                assertThatThrownBy(() -> take(near, 1)).hasMessageContaining("closed the connection");
            }
        }
        assertThatThrownBy(() -> open(address)).hasMessageContaining("cannot connect to " + address);
    }

    @Test
    void aHaltAtShutdownReachesTheInstrument() throws Exception {
        try (PtyPair cable = PtyPair.open(directory);
                ByteLink instrument = open(cable.far())) {
            Path temporary = Files.createDirectory(directory.resolve("tmp"));
            Process agent = new ProcessBuilder(
                            ProcessHandle.current().info().command().orElseThrow(),
                            "-Djava.io.tmpdir=" + temporary,
                            "-cp",
                            System.getProperty("java.class.path"),
                            SlowToHalt.class.getName(),
                            cable.near())
                    .start();
            assertThat(agent.waitFor()).isZero();
            assertThat(take(instrument, 4)).asString().isEqualTo("HADI");
            assertThat(temporary).isEmptyDirectory();
        }
    }

    static final class SlowToHalt {
        public static void main(String[] arguments) throws IOException {
            ByteLink link = open(arguments[0]);
            Links.beforePortsClose(() -> {
                try (link) {
                    link.read(new byte[1], 300_000);
                    link.write("HADI".getBytes(StandardCharsets.US_ASCII));
                } catch (IOException e) {
                    Runtime.getRuntime().halt(1);
                }
            });
        }
    }

    private static ByteLink open(String port) throws IOException {
        return Links.opener(port, BAUD).open();
    }

    private static void writeForEver(ByteLink link) throws IOException {
        while (true) {
            link.write(new byte[4096]);
        }
    }

    private static void assertCarries(ByteLink near, ByteLink far) throws IOException {
        assertThat(near.read(new byte[8], 0)).isZero();
        assertThat(near.read(new byte[8], 500)).isZero();
        byte[] bytes = new byte[20_000];
        new Random(1).nextBytes(bytes);
        near.write(bytes);
        assertThat(take(far, bytes.length)).isEqualTo(bytes);
        far.write(bytes);
        assertThat(take(near, bytes.length)).isEqualTo(bytes);
    }

    private static byte[] take(ByteLink link, int count) throws IOException {
        ByteArrayOutputStream taken = new ByteArrayOutputStream();
        byte[] buffer = new byte[333];
        while (taken.size() < count) {
            int read = link.read(buffer, 60_000_000);
            taken.write(buffer, 0, read);
            if (read == 0) {
                throw new AssertionError("nothing arrived");
            }
        }
        return taken.toByteArray();
    }
}
