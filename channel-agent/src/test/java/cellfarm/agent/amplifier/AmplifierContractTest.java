package cellfarm.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.InstrumentContract;
import cellfarm.agent.rack.RackReader;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.UnitFault;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmplifierContractTest extends InstrumentContract {
    private final SimulatedBench bench = new SimulatedBench(cell, 1, 7, Instant.EPOCH, Double.POSITIVE_INFINITY);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ready_message: IDLE | IREADY",
                "rate_message: FS | IRATE",
                "frequency_width: 12 | frequency_width",
                "first_configuration: 0 | first_configuration: 1"
            })
    void aWrongAssumptionIsFoundWithItsRemedy(String protocol, String told) throws IOException {
        Driver driver = RackReader.read("rack.yaml", "channels: [{name: a, port: p, protocol: {" + protocol + "}}]")
                .channels()
                .get(0)
                .units()
                .get(0)
                .driver();

        assertThat(driver.examine(bench.link(0).open(), bench.clock(), 1))
                .filteredOn(finding -> finding.status() == Finding.Status.FAILED)
                .singleElement()
                .asString()
                .contains(told);
        assertThat(bench.isOutputOn()).isFalse();
    }

    @Override
    protected Bench newBench() {
        return new Bench() {
            @Override
            public Driver driver() {
                return new AmplifierDriver(Assumptions.DEFAULT);
            }

            @Override
            public LinkOpener link() {
                return bench.link(0);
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
                bench.inject(0, UnitFault.UNPLUGGED);
            }

            @Override
            public void silence() {
                bench.inject(0, UnitFault.SILENT);
            }

            @Override
            public void repair() {
                bench.repair(0);
            }

            @Override
            public void garbleNextReading() {
                bench.inject(0, UnitFault.GARBLE_NEXT_LINE);
            }
        };
    }
}
