package cellfarm.agent.keithley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.InstrumentContract;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.sourcemeter.MeterFault;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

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
}
