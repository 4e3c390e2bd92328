package cellfarm.simulator.bench;

import static cellfarm.simulator.bench.Host.pulse;
import static cellfarm.simulator.bench.Host.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProtocolTest {
    private final SimulatedBench bench = Host.bench(0.5, 1);
    private final Host host = new Host(bench, 0);

    ProtocolTest() throws IOException {}

    private static List<String> outline(List<String> lines) {
        return lines.stream()
                .map(line -> line.matches("D([-\\d]\\d{7}){2}\\d{20}") ? "D" : line)
                .toList();
    }

    @Test
    void theLadderRestartsWithEachConfigurationAndSkipsEmptyRungs() throws IOException {
        host.start(setup(2, 0, 1), pulse(1, 2500, 0, 1), pulse(0, 1, 0, 1));
        assertThat(outline(host.untilReady()))
                .containsExactly(
                        "ICONFIG 0001",
                        "IRATE 1000",
                        "D",
                        "D",
                        "IRATE 10",
                        "D",
                        "IRATE 1",
                        "D",
                        "D",
                        "ICONFIG 0002",
                        "IRATE 1000",
                        "D");
        assertThat(bench.clock().monotonicMicros()).isEqualTo(2_501_000);
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    void aLineAtAnEdgeShowsTheInstantBefore() throws IOException {
        host.start(setup(100, 0, 0), pulse(-5, 2, 1, 2));
        assertThat(Host.data(host.untilReady()))
                .map(line -> Math.round(Host.currentA(line)))
                .containsExactly(-5L, -5L, 0L, -5L, -5L, 0L);
    }

    @Test
    void theListHolds200AndIsKeptUntilDeleted() throws IOException {
        host.send(setup(0, 0, 0));
        for (int i = 0; i <= 200; i++) {
            host.send(pulse(0, 1, 0, 1));
        }
        assertThat(host.untilReady()).hasSize(203).endsWith("ELIST FULL");
        for (int i = 0; i < 2; i++) {
            host.send("S0200");
            assertThat(host.untilReady()).containsExactly("S0200", "ICONFIG 0200", "IRATE 1");
        }
        host.send("HADI\r", "S0001");
        assertThat(host.arrived()).containsExactly("HADI", "IREADY", "S0001", "ECORRUPT DATA", "IREADY");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "X",
                "S0000",
                "S0002",
                "S001",
                "HAD",
                "HXDI",
                "HADC1",
                "hadi",
                "CCP083886080000000001000000000000001",
                "CCP0000-1000000000001000000000000001",
                "CCS0001000000000000000001",
                "CCS0001000429496729600001",
                "CCC-000100006000000000001000000000",
                "CCD-000100004000000000001000000000"
            })
    void refusesWhatIsNotInTheTable(String line) throws IOException {
        host.send(setup(0, 0, 0), pulse(0, 1, 0, 1), line);
        assertThat(host.arrived()).hasSize(5).endsWith(line, "ECORRUPT DATA", "IREADY");
    }

    @Test
    void refusesAStartWithoutASetupAndALadderPast16Bits() throws IOException {
        host.send(setup(65_536, 0, 0));
        assertThat(host.untilReady()).endsWith("ECORRUPT DATA");
        host.send(pulse(0, 1, 0, 1), "S0001");
        assertThat(host.untilReady()).endsWith("ECORRUPT DATA");
    }

    @Test
    void aCommandWhileItRunsIsAFault() throws IOException {
        host.start(setup(0, 0, 0), pulse(1, 9000, 0, 1));
        host.send(pulse(2, 1, 0, 1));
        assertThat(host.untilReady()).endsWith("ECORRUPT DATA");
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    void haltsTheSignalAlone() throws IOException {
        host.start(setup(0, 0, 0), pulse(10, 2000, 0, 1));
        host.send("HSNI");
        assertThat(bench.isOutputOn()).isFalse();
        assertThat(Host.data(host.untilReady())).hasSize(2);
        assertThat(bench.cell().netChargeAh()).isZero();
    }

    @Test
    void haltsTheMeasurementAlone() throws IOException {
        host.start(setup(0, 0, 10), pulse(36, 1000, 0, 1));
        host.send("HMNI");
        assertThat(Host.data(host.untilReady())).isEmpty();
        assertThat(bench.cell().netChargeAh()).isCloseTo(0.01, withinPercentage(0.01));
    }

    @Test
    void haltsWhenAConfigurationIsReached() throws IOException {
        host.start(setup(0, 0, 0), pulse(1, 1000, 0, 1), pulse(2, 1000, 0, 1));
        host.send("HANC002");
        assertThat(outline(host.untilReady())).containsExactly("ICONFIG 0001", "IRATE 1", "HANC002", "D");
        assertThat(bench.cell().currentsSeenA().max()).isLessThan(1.1);
    }

    @Provide
    Arbitrary<List<String>> traffic() {
        Arbitrary<String> valid = Arbitraries.of(
                setup(3, 2, 1),
                pulse(50, 7, 3, 2),
                pulse(-50, 0, 0, 0),
                Host.sine(20, 333, 5),
                Host.regulate(10, 3.8, 1, 5),
                Host.regulate(-10, 3.8, -1, 0),
                "S0001",
                "S0002",
                "HSDI",
                "HMNC002",
                "HANC003");
        Arbitrary<String> spoiled = valid.flatMap(line -> Arbitraries.integers()
                .between(0, line.length() - 1)
                .flatMap(at -> Arbitraries.of("", "-", "9", "0", "\n", "é", "x".repeat(300))
                        .map(put -> line.substring(0, at) + put + line.substring(at + 1))));
        return Arbitraries.oneOf(valid, valid, valid, spoiled).list().ofMaxSize(40);
    }

    @Property(seed = "7")
    void haltAllEndsAnyTraffic(@ForAll("traffic") List<String> traffic) throws IOException {
        SimulatedBench fresh = Host.bench(0.5, 1);
        Host talker = new Host(fresh, 0);
        talker.send(setup(3, 2, 1));
        for (String line : traffic) {
            talker.send(line);
            fresh.advance(Duration.ofMillis(11));
        }
        talker.send("HADI");
        fresh.advance(Duration.ofSeconds(2));
        assertThat(talker.arrived()).endsWith("HADI", "IREADY");
        assertThat(fresh.isOutputOn()).isFalse();
        assertThat(fresh.cell().currentA()).isZero();
        assertThat(fresh.cell().voltageV()).isBetween(3.7, 3.75);
    }
}
