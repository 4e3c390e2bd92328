package cellfarm.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.link.Links;
import cellfarm.cli.Cli;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatorCommandTest {
    private static final String RUN = "B000000000000000" + "4095" + "4095" + "8388607" + "0".repeat(41) + "\n"
            + "CCP00167772" + "0000005000" + "0000000000" + "00001\nS0001\n";

    @TempDir
    Path folder;

    private final CompletableFuture<Cli> ended = new CompletableFuture<>();
    private Thread simulator = new Thread();

    /** Starts the command and returns the rack file that it wrote. */
    private String start(Object... options) throws IOException {
        Path rack = folder.resolve("rack.yaml");
        Object[] args = Stream.concat(Stream.of("simulator", "--write-rack", rack), Stream.of(options))
                .toArray();
        simulator = new Thread(() -> ended.complete(Cli.run(args)));
        simulator.start();
        Eventually.until("the rack file is there", () -> Files.exists(rack) || ended.isDone());
        assertThat(ended).isNotDone();
        return Files.readString(rack);
    }

    @AfterEach
    void stop() throws InterruptedException {
        simulator.interrupt();
        simulator.join();
    }

    private static LinkOpener firstChannel(String rack) {
        Matcher port = Pattern.compile("port: (\\S+)").matcher(rack);
        assertThat(port.find()).isTrue();
        return Links.opener(port.group(1), 115_200);
    }

    private static List<String> exchange(ByteLink link, String commands) throws IOException {
        link.write(commands.getBytes(StandardCharsets.US_ASCII));
        StringBuilder heard = new StringBuilder();
        byte[] buffer = new byte[4096];
        Eventually.until("the unit is ready", () -> {
            heard.append(new String(buffer, 0, link.read(buffer, 100_000), StandardCharsets.US_ASCII));
            return heard.toString().endsWith("IREADY\n");
        });
        return heard.toString().lines().toList();
    }

    @Test
    void servesTheRackThatItDescribes() throws Exception {
        String rack = start("--channels", 2, "--speed", 100, "--json");
        assertThat(rack.replaceAll(":\\d+", ":5001")).isEqualTo("""
                        agent: simulated-rack
                        channels:
                          - name: ch01
                            port: tcp://127.0.0.1:5001
                            speed: 100.0
                            cell: {id: sim-01, type: nmc-20ah}
                          - name: ch02
                            port: tcp://127.0.0.1:5001
                            speed: 100.0
                            cell: {id: sim-02, type: nmc-20ah}
                        """);
        try (ByteLink link = firstChannel(rack).open()) {
            assertThat(exchange(link, RUN))
                    .filteredOn(line -> line.startsWith("D"))
                    .hasSize(5);
        }
        try (ByteLink again = firstChannel(rack).open()) {
            assertThat(exchange(again, "S0001\n")).contains("ICONFIG 0001");
        }
        stop();
        assertThat(rack).contains(ended.get().json().at("/channels/1/port").textValue());
    }

    @Test
    void turnsASecondClientAway() throws IOException {
        String rack = start("--channels", 1);
        assertThat(rack).doesNotContain("speed");
        try (ByteLink first = firstChannel(rack).open();
                ByteLink second = firstChannel(rack).open()) {
            assertThatThrownBy(() -> exchange(second, "HADI\n")).hasCauseInstanceOf(IOException.class);
            assertThat(exchange(first, "HADI\n")).containsExactly("HADI", "IREADY");
        }
    }

    @Test
    void servesOnAPty() throws Exception {
        Path ours = folder.resolve("unit");
        Path theirs = folder.resolve("host");
        Process socat = new ProcessBuilder(
                        Needs.program("socat").toString(),
                        "pty,raw,echo=0,link=" + ours,
                        "pty,raw,echo=0,link=" + theirs)
                .start();
        try {
            Eventually.until("the pty pair is there", () -> Files.exists(ours) && Files.exists(theirs));
            try (ByteLink link = firstChannel(start("--device", ours + "=" + theirs, "--speed", 100))
                    .open()) {
                assertThat(exchange(link, RUN))
                        .filteredOn(line -> line.startsWith("D"))
                        .hasSize(5);
            }
        } finally {
            socat.destroy();
            socat.waitFor();
        }
    }

    @Test
    void explainsATakenPort() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Cli run = Cli.run("simulator", "--channels", 1, "--port", taken.getLocalPort());
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).hasLineCount(1).contains("port " + taken.getLocalPort(), "--port");
        }
    }

    @Test
    void explainsAMissingDevice() {
        Cli run = Cli.run("simulator", "--device", folder.resolve("absent"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("absent");
    }

    @Test
    void leavesARealRackFileAlone() throws IOException {
        Path rack = Files.writeString(folder.resolve("lab.yaml"), "agent: lab-2\n");
        assertThat(Cli.run("simulator", "--write-rack", rack).status()).isEqualTo(2);
        assertThat(rack).hasContent("agent: lab-2");
    }

    @ParameterizedTest
    @CsvSource({
        "--channels 0, --channels",
        "--speed NaN, --speed",
        "--speed 0, --speed",
        "--port 65535, --port",
        "--cell-type nmc, nmc-20ah",
        "--device a --channels 2, one channel",
        "--device a --write-rack b, PATH=PEER",
        "--write-rack no/such/folder.yaml, folder"
    })
    void refusesBadOptions(String options, String hint) {
        Cli run = Cli.run((Object[]) ("simulator " + options).split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(hint);
    }

    @Test
    void servesSourceMeasureUnits() throws IOException {
        assertThat(start("--channels", 1, "--model", 2420, "--cell-type", "vrla-65ah", "--ageing", 0))
                .contains("driver: keithley-2400\n    model: 2420");

        assertThat(Cli.run("doctor", "--rack", folder.resolve("rack.yaml"), "--data", folder)
                        .out())
                .contains("2420, serial number", "reads 11.");
    }
}
