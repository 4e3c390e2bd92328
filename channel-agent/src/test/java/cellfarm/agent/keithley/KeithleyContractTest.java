package cellfarm.agent.keithley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentContract;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.sourcemeter.MeterFault;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeithleyContractTest extends InstrumentContract {
    private final SourceMeterBench bench = new SourceMeterBench(cell, "2400", 7, Instant.EPOCH);

    @Test
    void anotherModelIsSwitchedOffAndRefused() throws IOException {
        bench.open().write(":OUTP ON\r".getBytes(StandardCharsets.US_ASCII));
        KeithleyDriver driver = KeithleyDriver.DEFAULT.withModel(Model.M2420);

        assertThatThrownBy(driver.instrument(bench::open, bench.clock(), KeithleyDriver.NOMINAL, 1)::connect)
                .hasMessageContaining("write 'model: 2400'");
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Test
    void theExaminationNamesAnOpenInterlockASlowLinkAndASilentUnit() throws IOException {
        assertThat(new KeithleyDriver(Model.M2400, 57_600, "\r", 20, false).examine(bench.open(), bench.clock(), 1))
                .last()
                .asString()
                .contains("WARNING", "sample_rate: 1");
        bench.inject(MeterFault.INTERLOCK_OPEN);
        assertThat(KeithleyDriver.DEFAULT.examine(bench.open(), bench.clock(), 1))
                .last()
                .asString()
                .contains("802", "interlock");
        bench.inject(MeterFault.SILENT);
        assertThat(KeithleyDriver.DEFAULT.examine(bench.open(), bench.clock(), 1))
                .singleElement()
                .asString()
                .contains("57600 baud");
    }

    @Override
    protected Bench newBench() {
        return new Bench() {
            @Override
            public Driver driver() {
                return KeithleyDriver.DEFAULT;
            }

            @Override
            public LinkOpener link() {
                return bench::open;
            }

            @Override
            public Clock clock() {
                return bench.clock();
            }

            @Override
            public boolean isOutputOn() {
                return bench.isOutputOn();
            }

            @Override
            public void advance(Duration duration) {
                bench.advance(duration);
            }

            @Override
            public void unplug() {
                bench.inject(MeterFault.UNPLUGGED);
            }

            @Override
            public void silence() {
                bench.inject(MeterFault.SILENT);
            }

            @Override
            public void repair() {
                bench.repair();
            }

            @Override
            public void garbleNextReading() {
                bench.inject(MeterFault.GARBLE_NEXT_READING);
            }
        };
    }

    @ParameterizedTest
    @CsvSource({"1, 1, false", "100, 5, true"})
    void aStalledHostLeavesAGapAndOneThatKeepsStallingSwitchesOff(int stalls, int gaps, boolean faults)
            throws IOException {
        Instrument instrument =
                KeithleyDriver.DEFAULT.instrument(bench::open, bench.clock(), KeithleyDriver.NOMINAL, 1);
        instrument.connect();
        instrument.load(new Program(
                new Output.Steps(List.of(new Output.Current(0.4, 5000), new Output.Current(-0.4, 5000))),
                10,
                false,
                new Program.Backstop(3, 4.2, 60)));
        instrument.start();
        List<InstrumentEvent> events = new ArrayList<>();

        for (int polls = 0; events.stream().noneMatch(InstrumentEvent.Ended.class::isInstance); polls++) {
            bench.advance(Duration.ofMillis(polls < stalls ? 500 : 0));
            Stream.ofNullable(instrument.poll(100_000)).forEach(events::add);
        }

        assertThat(events).filteredOn(InstrumentEvent.Missed.class::isInstance).hasSize(gaps);
        assertThat(events.toString().contains("cannot keep up")).isEqualTo(faults);
        assertThat(bench.isOutputOn()).isEqualTo(!faults);
    }
}
