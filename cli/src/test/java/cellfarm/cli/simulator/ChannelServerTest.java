package cellfarm.cli.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.ByteLink;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ChannelServerTest {
    /** An hour of 1 A, with 65 s of it at 1 kHz. */
    private static final String START = "B655350000000000" + "4095" + "4095" + "8388607" + "0".repeat(41) + "\n"
            + "CCP00167772" + "0003600000" + "0000000000" + "00001\nS0001\n";

    private final SimulatedBench bench = bench();
    /** Another bench's clock stands in for the wall, and a pair of buffers for the client. */
    private final SimulatedBench wall = bench();

    private final Deque<String> commands = new ArrayDeque<>();
    private final StringBuilder heard = new StringBuilder();
    private boolean connected = true;

    private static SimulatedBench bench() {
        return SimulatedRack.bench(
                CellTypes.builtIn("nmc-20ah").orElseThrow(), 0, 1, Instant.EPOCH, Double.POSITIVE_INFINITY);
    }

    private ChannelServer started(double speed) throws IOException {
        ChannelServer server = new ChannelServer(Served.of(bench), new Client(), speed, wall.clock());
        server.serveOnce();
        wall.advance(Duration.ofSeconds(7));
        commands.add(START);
        server.serveOnce();
        return server;
    }

    private long dataLines() {
        return heard.toString().lines().filter(line -> line.startsWith("D")).count();
    }

    @Test
    void inRealTimeTheLinesMatchTheHostsClockEvenAfterAStall() throws IOException {
        ChannelServer server = started(1);
        wall.advance(Duration.ofSeconds(30));
        commands.add("HADI\n");
        server.serveOnce();
        assertThat(dataLines()).isEqualTo(30_000);
        assertThat(heard).endsWith("HADI\nIREADY\n");
    }

    @Test
    void anAcceleratedUnitThatIsBehindTakesACommandAfterOneBatch() throws IOException {
        ChannelServer server = started(1000);
        wall.advance(Duration.ofSeconds(30));
        commands.add("HADI\n");
        server.serveOnce();
        assertThat(dataLines()).isBetween(1L, 110L);
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    void theListPlaysOnWithoutAClient() throws IOException {
        ChannelServer server = started(1);
        connected = false;
        server.serveOnce();
        wall.advance(Duration.ofMinutes(30));
        connected = true;
        server.serveOnce();
        assertThat(bench.cell().netChargeAh()).isCloseTo(0.5, withinPercentage(0.01));
        assertThat(bench.isOutputOn()).isTrue();
        assertThat(dataLines()).isZero();
    }

    private final class Client implements Port, ByteLink {
        @Override
        public String address() {
            return "in memory";
        }

        @Override
        public @Nullable ByteLink awaitClient(long timeoutMicros) {
            return connected ? this : null;
        }

        @Override
        public int read(byte[] into, long timeoutMicros) throws IOException {
            if (!connected) {
                throw new IOException("gone");
            }
            byte[] bytes = Objects.requireNonNullElse(commands.poll(), "").getBytes(StandardCharsets.US_ASCII);
            System.arraycopy(bytes, 0, into, 0, bytes.length);
            return bytes.length;
        }

        @Override
        public void write(byte[] bytes) {
            heard.append(new String(bytes, StandardCharsets.US_ASCII));
        }

        @Override
        public void close() {}
    }
}
