package cellfarm.cli.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.testing.Eventually;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Files so long that the farm reads them as they arrive. */
class LongUploadTest {
    private static final int ROWS = 48_000;
    private static final String PADDING = "," + "x".repeat(1000) + "\n";
    private static final String HEADINGS = "Time (s),Voltage (V),Current (A)";
    private static final IntFunction<String> STEADY = row -> row + ",3." + (600 + row / 100) + ",1.5";
    private static final byte[] PLAIN = table(HEADINGS, ROWS, STEADY);

    private static ServedFarm farm;

    @BeforeAll
    static void start() {
        farm = new ServedFarm();
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    private static byte[] table(String headings, int rows, IntFunction<String> row) {
        return IntStream.range(0, rows)
                .mapToObj(row)
                .collect(Collectors.joining(PADDING, headings + ",Remark\n", PADDING))
                .getBytes(US_ASCII);
    }

    private static String send(String cell, byte[] file) {
        farm.client.addCell(cell, "nmc-20ah");
        return farm.client
                .connection
                .send("POST", "imports?cell=" + cell, BodyPublishers.ofByteArray(file))
                .path("id")
                .asText();
    }

    private static JsonNode await(String id) {
        Eventually.until(
                "it is read",
                () -> !farm.get("imports/" + id).path("state").asText().equals("reading"));
        return farm.get("imports/" + id);
    }

    /** Returns once the farm has taken more than any buffer on the way holds. */
    private static Socket sendAllButTheEnd(String cell) throws IOException {
        farm.client.addCell(cell, "nmc-20ah");
        Socket socket = new Socket();
        socket.setSendBufferSize(1 << 16);
        socket.connect(new java.net.InetSocketAddress(farm.url.getHost(), farm.url.getPort()));
        socket.getOutputStream()
                .write(("POST /api/v1/imports?cell=" + cell + " HTTP/1.1\r\nHost: farm\r\nAuthorization: Bearer "
                                + farm.token + "\r\nContent-Length: " + PLAIN.length + "\r\n\r\n")
                        .getBytes(US_ASCII));
        socket.getOutputStream().write(PLAIN, 0, PLAIN.length - PADDING.length());
        return socket;
    }

    private static long runsOf(String cell) {
        return farm.count("runs WHERE cell_id = '" + cell + "'");
    }

    @Test
    void everyRowIsStoredWithTheWholeFilesHash() {
        JsonNode outcome = await(send("whole", PLAIN)).path("outcome");

        assertThat(outcome.path("samples").asInt()).isEqualTo(ROWS);
        byte[] stored = farm.database
                .jdbi()
                .withHandle(sql -> sql.select(
                                "SELECT file_sha256 FROM imports WHERE run_id = ?",
                                outcome.path("run").asLong())
                        .mapTo(byte[].class)
                        .one());
        assertThat(stored).isEqualTo(Stored.newSha256().digest(PLAIN));
    }

    @Test
    void filesThatTakeMorePassesGiveTheSameSamples() {
        await(send("passes", PLAIN));
        byte[] dated = table(
                "Date,Voltage (V),Current (A)",
                ROWS,
                row -> STEADY.apply(row).replaceFirst("\\d+", "" + Instant.ofEpochSecond(1_700_000_000L + row)));
        assertThat(await(send("passes", dated)).at("/outcome/unchanged").asBoolean())
                .isTrue();

        JsonNode restarting = await(send("steps", table(HEADINGS, ROWS, row -> row % 1000 + 1 + ",3.7,1.5")))
                .path("outcome");
        assertThat(restarting.path("samples").asInt()).isEqualTo(ROWS);
        assertThat(restarting.path("warnings").toString()).contains("the time starts again with each step");
    }

    @Test
    void spectraAreReadToTheirEnd() {
        byte[] spectra = table(
                "spectrum,frequency_hz,real_ohm,imag_ohm",
                20_000,
                row -> "s" + row / 2000 + "," + Math.pow(1.005, row % 2000) + ",0.002,-0.001");

        assertThat(await(send("spectra", spectra)).at("/outcome/spectra").asInt())
                .isEqualTo(10);
    }

    @Test
    void aFaultInTheMiddleIsToldAndAnEmptyFileToo() {
        byte[] faulty = table(HEADINGS, ROWS, row -> STEADY.apply(row) + (row == 20_000 ? ",1,2" : ""));

        assertThat(await(send("faulty", faulty)).path("detail").asText()).contains("20002", "6 values under 4");
        assertThat(await(send("faulty", new byte[0])).path("detail").asText()).contains("empty");
        assertThat(runsOf("faulty")).isZero();
    }

    @Test
    void anUploadThatIsCutShortStoresNothing() throws IOException {
        sendAllButTheEnd("cut").close();

        JsonNode outcome = await(send("cut", PLAIN)).path("outcome");
        assertThat(outcome.path("unchanged").asBoolean()).isFalse();
        assertThat(outcome.path("replaced")).isEmpty();

        assertThat(runsOf("cut")).isOne();
    }

    @Test
    void aSlowSenderHoldsUpNobodyAndIsNotOvertakenOnceItIsDone() throws IOException {
        try (Socket slow = sendAllButTheEnd("slow")) {
            assertThat(await(send("quick", table(HEADINGS, 100, STEADY)))
                            .path("state")
                            .asText())
                    .isEqualTo("done");

            slow.getOutputStream().write(PADDING.getBytes(US_ASCII));
            assertThat(new BufferedReader(new InputStreamReader(slow.getInputStream(), US_ASCII)).readLine())
                    .contains("202");
            await(send("slow", table(HEADINGS, 100, row -> row + ",3.5,-2")));
        }

        assertThat(farm.database
                        .jdbi()
                        .<java.util.List<Integer>, RuntimeException>withHandle(
                                sql -> sql.select("SELECT samples FROM runs WHERE cell_id = 'slow' ORDER BY id")
                                        .mapTo(Integer.class)
                                        .list()))
                .containsExactly(ROWS, 100);
    }
}
