package cellfarm.agent.instrument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the agent relies on in every driver. A driver's test extends this with the driver's simulator. */
public abstract class InstrumentContract {
    private static final Program.Backstop LIMITS = new Program.Backstop(2.75, 4.25, 60);

    protected final SimulatedCell cell =
            SimulatedCells.nominal(CellTypes.builtIn("li-ion-800mah").orElseThrow(), 0.5);

    /** A simulated unit on {@link #cell}. */
    public interface Bench {
        Driver driver();

        LinkOpener link();

        Clock clock();

        boolean isOutputOn();

        /** Time passes with no host. */
        void advance(Duration duration);

        void unplug();

        void silence();

        void repair();

        void garbleNextReading();
    }

    @SuppressWarnings("NullAway.Init") // Set before each test.
    private Bench bench;

    @SuppressWarnings("NullAway.Init")
    private Instrument instrument;

    protected abstract Bench newBench();

    @BeforeEach
    final void connect() throws IOException {
        bench = newBench();
        instrument = newInstrument();
        instrument.connect();
    }

    @Test
    final void aProbeMeasuresTheCellAndLeavesItAlone() throws IOException {
        Reading reading = Probe.take(instrument).mean().orElseThrow();
        bench.advance(Duration.ofDays(30));

        assertThat(reading.voltageV()).isCloseTo(cell.voltageV(), within(2e-4));
        assertThat(reading.currentA()).isCloseTo(0, within(1e-3));
        assertThat(bench.isOutputOn()).isFalse();
        assertThat(cell.netChargeAh()).isCloseTo(0, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.4, -0.8, 0.005})
    final void aCurrentFlowsForItsTimeAndIsMeasured(double currentA) throws IOException {
        Program program = start(new Output.Current(currentA, 60_000));
        List<InstrumentEvent> events = untilEnded();
        bench.advance(Duration.ofMinutes(1));

        List<Reading> readings = readings(events);
        assertThat(events)
                .last()
                .matches(event -> event instanceof InstrumentEvent.Ended end
                        && end.whole()
                        && Math.abs(end.timeMicros() - 60_000_000) < 50_000);
        assertThat(events)
                .noneMatch(event -> event instanceof InstrumentEvent.Missed || event instanceof InstrumentEvent.Fault);
        assertThat(readings.size()).isGreaterThanOrEqualTo((int) (60 * instrument.sampleRateHz(program)));
        assertThat(readings).extracting(Reading::timeMicros).isSorted().doesNotHaveDuplicates();
        assertThat(readings)
                .allSatisfy(reading -> assertThat(reading.currentA()).isCloseTo(currentA, within(0.002)));
        assertThat(cell.netChargeAh() * 3600).isCloseTo(60 * currentA, withinPercentage(0.5));
    }

    @Test
    final void aProgramShorterThanASecondBringsASample() throws IOException {
        instrument.load(new Program(new Output.Current(0.4, 300), 1 / 0.3, false, LIMITS));
        instrument.start();

        assertThat(readings(untilEnded())).isNotEmpty();
        assertThat(cell.netChargeAh() * 3600).isCloseTo(0.12, withinPercentage(10));
    }

    @Test
    final void aHoldKeepsItsVoltageWithinItsCurrent() throws IOException {
        start(new Output.Voltage(3.87, 0.4, 60_000));

        List<Reading> readings = readings(untilEnded());

        assertThat(readings.get(readings.size() - 1).voltageV()).isCloseTo(3.87, within(5e-4));
        assertThat(cell.currentsSeenA().max()).isBetween(0.2, 0.402);
        assertThat(cell.voltagesSeenV().max()).isLessThan(3.872);
    }

    @Test
    final void aSineMovesNoNetCharge() throws IOException {
        Program program = new Program(new Output.Sine(0.3, 0.05, 3), 10, false, LIMITS);
        instrument.load(program);
        instrument.start();

        assertThat(readings(untilEnded()))
                .hasSizeGreaterThan(500)
                .allSatisfy(reading -> assertThat(reading.currentA())
                        .isCloseTo(0.3 * Math.sin(2 * Math.PI * 0.05 * reading.timeMicros() / 1e6), within(0.005)));
        assertThat(cell.netChargeAh() * 3600).isCloseTo(0, within(0.005));
    }

    @Test
    final void aListIsPlayedInOrder() throws IOException {
        start(new Output.Steps(
                List.of(new Output.Current(0.4, 2000), new Output.Current(0, 1000), new Output.Current(-0.8, 3000))));

        assertThat(readings(untilEnded()))
                .extracting(reading -> Math.round(10 * reading.currentA()))
                .containsExactly(4L, 4L, 0L, -8L, -8L, -8L);
        assertThat(cell.netChargeAh() * 3600).isCloseTo(-1.6, within(0.02));
    }

    @Test
    final void aHaltStopsTheCurrentAndEndsTheProgram() throws IOException {
        start(new Output.Current(-0.8, 600_000));
        while (!(instrument.poll(100_000) instanceof InstrumentEvent.Sampled)) {
            assertThat(cell.timeS()).isLessThan(5);
        }

        instrument.halt();

        assertThat(untilEnded()).last().matches(event -> event instanceof InstrumentEvent.Ended end && !end.whole());
        bench.advance(Duration.ofMinutes(5));
        assertThat(cell.netChargeAh() * 3600).isBetween(-0.9, -0.7);
    }

    @Test
    final void connectingHaltsWhatADeadAgentLeftEvenAfterHalfACommand() throws IOException {
        start(new Output.Current(-0.8, 600_000));
        bench.link().open().write(":SENS:CURR:PROT 1.0".getBytes(StandardCharsets.US_ASCII));

        newInstrument().connect();

        assertThat(bench.isOutputOn()).isFalse();
        assertThat(cell.currentsSeenA().min()).isGreaterThan(-0.81);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.8, -0.8})
    final void withNoAgentTheVoltageStaysWithinTheBackstop(double currentA) throws IOException {
        start(new Output.Current(currentA, 3_600_000));
        instrument.close();

        bench.advance(Duration.ofHours(5));

        assertThat(Math.abs(cell.netChargeAh())).isGreaterThan(0.2);
        assertThat(cell.voltagesSeenV().max()).isLessThan(4.255);
        assertThat(cell.voltagesSeenV().min()).isGreaterThan(2.745);
    }

    @Test
    final void aGarbledReadingIsAGapAndNoSample() throws IOException {
        start(new Output.Current(0.4, 10_000));
        while (!(instrument.poll(100_000) instanceof InstrumentEvent.Sampled)) {
            assertThat(cell.timeS()).isLessThan(5);
        }

        bench.garbleNextReading();

        List<InstrumentEvent> events = untilEnded();
        assertThat(events).filteredOn(InstrumentEvent.Missed.class::isInstance).hasSize(1);
        assertThat(readings(events)).hasSize(8);
    }

    @Test
    final void aSilentUnitIsNoticedWithinSecondsAndCanStillBeHalted() throws IOException {
        start(new Output.Current(0.4, 600_000));
        bench.silence();

        assertThatThrownBy(this::untilEnded).isInstanceOf(SilentInstrumentException.class);
        instrument.halt();

        assertThat(cell.timeS()).isLessThan(6);
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    final void aPulledCableThrowsAndTheUnitIsReachedAgain() throws IOException {
        start(new Output.Current(0.4, 600_000));
        String identity = instrument.identity();
        bench.unplug();

        assertThatThrownBy(this::untilEnded)
                .isInstanceOf(IOException.class)
                .isNotInstanceOf(SilentInstrumentException.class);
        assertThatThrownBy(instrument::connect).isInstanceOf(IOException.class);
        bench.repair();
        instrument.connect();

        assertThat(bench.isOutputOn()).isFalse();
        assertThat(instrument.identity()).isNotEmpty().isEqualTo(identity);
        assertThat(Probe.take(instrument).samples()).isNotEmpty();
    }

    @Test
    final void itsExaminationPassesAtZeroCurrent() throws IOException {
        List<Finding> findings = bench.driver().examine(bench.link().open(), bench.clock(), 1);

        assertThat(findings)
                .hasSizeGreaterThan(4)
                .allSatisfy(finding ->
                        assertThat(finding.status()).as(finding.toString()).isEqualTo(Finding.Status.OK));
        assertThat(List.of(cell.currentsSeenA().min(), cell.currentsSeenA().max()))
                .allMatch(currentA -> Math.abs(currentA) < 1e-6);
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    final void itsExaminationLeavesAPlayingUnitAlone() throws IOException {
        start(new Output.Current(0.4, 600_000));

        assertThat(bench.driver().examine(bench.link().open(), bench.clock(), 1))
                .containsExactly(Finding.alreadyOn());
        assertThat(cell.currentA()).isCloseTo(0.4, within(0.002));
    }

    private Instrument newInstrument() {
        return bench.driver()
                .instrument(bench.link(), bench.clock(), bench.driver().nominalCalibration(4), 1);
    }

    private Program start(Output output) throws IOException {
        Program program = new Program(output, 1, false, LIMITS);
        instrument.load(program);
        instrument.start();
        return program;
    }

    private List<InstrumentEvent> untilEnded() throws IOException {
        List<InstrumentEvent> events = new ArrayList<>();
        InstrumentEvent event = null;
        while (!(event instanceof InstrumentEvent.Ended)) {
            assertThat(cell.timeS()).isLessThan(1000);
            event = instrument.poll(100_000);
            if (event != null) {
                events.add(event);
            }
        }
        return events;
    }

    private List<Reading> readings(List<InstrumentEvent> events) {
        return events.stream()
                .filter(InstrumentEvent.Sampled.class::isInstance)
                .map(event -> Reading.of(((InstrumentEvent.Sampled) event).sample(), instrument.calibration()))
                .toList();
    }
}
