package cellfarm.simulator.bench;

import static cellfarm.simulator.bench.Host.pulse;
import static cellfarm.simulator.bench.Host.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatedBenchTest {
    private final SimulatedBench bench = Host.bench(0.5, 1);
    private final Host host = new Host(bench, 0);
    private final byte[] buffer = new byte[4096];

    SimulatedBenchTest() throws IOException {}

    private static List<String> transcript(int index, long seed, double speed) throws IOException {
        Host host = new Host(SimulatedRack.bench(Host.NMC, index, seed, Instant.EPOCH, speed), 0);
        host.start(setup(10, 10, 10), pulse(5, 4000, 1000, 2));
        return host.untilReady();
    }

    private void run() throws IOException {
        host.start(setup(0, 0, 0), pulse(1, 3_600_000, 0, 1));
        host.arrived();
    }

    @Test
    void timePassesOnlyWhileAReadWaitsAndOnlyToTheNextLine() throws IOException {
        run();
        assertThat(host.link().read(buffer, 0)).isZero();
        assertThat(bench.clock().monotonicMicros()).isZero();
        assertThat(host.link().read(buffer, 400_000)).isZero();
        assertThat(bench.clock().monotonicMicros()).isEqualTo(400_000);
        assertThat(host.link().read(buffer, Long.MAX_VALUE)).isEqualTo(38);
        assertThat(bench.clock().now()).isEqualTo(Instant.EPOCH.plusSeconds(1));
    }

    @Test
    void theSeedDecidesTheBytesAndTheSpeedDoesNot() throws IOException {
        assertThat(transcript(0, 1, Double.POSITIVE_INFINITY))
                .isEqualTo(transcript(0, 1, 200))
                .isNotEqualTo(transcript(1, 1, 1e6))
                .isNotEqualTo(transcript(0, 2, 1e6));
    }

    @Test
    void thePaceDoesNotMakeUpForAnAbsentReader() {
        // Another bench's clock stands in for the wall.
        Pace pace = new Pace(10, bench.clock());
        assertThat(pace.waitMicros(1_000_000)).isEqualTo(100_000);
        bench.advance(Duration.ofHours(1));
        assertThat(pace.waitMicros(1_000_000)).isBetween(90_000L, 100_000L);
    }

    @Test
    void anUnpluggedUnitPlaysOn() throws IOException {
        run();
        bench.inject(0, UnitFault.UNPLUGGED);
        assertThatThrownBy(host::next).isInstanceOf(IOException.class).hasMessageContaining("unplugged");
        assertThatThrownBy(() -> host.send("HADI")).isInstanceOf(IOException.class);
        assertThatThrownBy(bench.link(0)::open).isInstanceOf(IOException.class);
        bench.advance(Duration.ofMinutes(6));
        assertThat(bench.cell().netChargeAh()).isCloseTo(0.1, withinPercentage(0.01));
        bench.repair(0);
        Host again = new Host(bench, 0);
        assertThat(again.arrived()).isEmpty();
        assertThat(again.next()).startsWith("D");
    }

    @Test
    void aSilentUnitStillObeys() throws IOException {
        run();
        bench.inject(0, UnitFault.SILENT);
        assertThat(host.link().read(buffer, 5_000_000)).isZero();
        host.send("HADI");
        assertThat(host.arrived()).isEmpty();
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    void spoilsOrLosesOneLine() throws IOException {
        run();
        bench.inject(0, UnitFault.GARBLE_NEXT_LINE);
        assertThat(host.next()).contains("#");
        bench.inject(0, UnitFault.DROP_NEXT_LINE);
        assertThat(host.next()).doesNotContain("#");
        assertThat(bench.clock().monotonicMicros()).isEqualTo(3_000_000);
    }

    @Test
    void aSmallBufferLosesNothing() throws IOException {
        run();
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        byte[] few = new byte[19];
        for (int i = 0; i < 200; i++) {
            bench.advance(Duration.ofSeconds(1));
            read.write(few, 0, host.link().read(few, 0));
        }
        assertThat(read.toString(StandardCharsets.US_ASCII).lines())
                .hasSize(100)
                .allMatch(line -> line.matches("D\\d{36}"));
    }
}
