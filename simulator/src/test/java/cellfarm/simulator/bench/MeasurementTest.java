package cellfarm.simulator.bench;

import static cellfarm.simulator.bench.Host.pulse;
import static cellfarm.simulator.bench.Host.regulate;
import static cellfarm.simulator.bench.Host.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.simulator.cell.SimulatedCell;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasurementTest {
    private final SimulatedBench bench = Host.bench(0.5, 3);
    private final SimulatedCell cell = bench.cell();
    private final Host host = new Host(bench, 0);

    MeasurementTest() throws IOException {}

    private static DescriptiveStatistics statistics(List<String> data, ToDoubleFunction<String> field) {
        return new DescriptiveStatistics(data.stream().mapToDouble(field).toArray());
    }

    private static Complex tone(List<String> data, ToDoubleFunction<String> field, double turnsPerLine) {
        Complex sum = Complex.ZERO;
        for (int n = 0; n < data.size(); n++) {
            sum = sum.add(
                    new Complex(0, -2 * Math.PI * turnsPerLine * n).exp().multiply(field.applyAsDouble(data.get(n))));
        }
        return sum;
    }

    @Test
    void hasTheMeasuredNoise() throws IOException {
        host.start(setup(5000, 0, 0), pulse(0, 5000, 0, 1));
        List<String> data = Host.data(host.untilReady());
        assertThat(statistics(data, Host::voltageV).getMean()).isCloseTo(cell.voltageV(), within(3e-6));
        assertThat(statistics(data, Host::voltageV).getStandardDeviation()).isCloseTo(36.5e-6, withinPercentage(4));
        assertThat(statistics(data, Host::currentA).getStandardDeviation()).isCloseTo(343e-6, withinPercentage(4));
        assertThat(statistics(data, line -> Host.temperatureC(line, 4)).getMean())
                .isCloseTo(25, within(0.01));
        assertThat(statistics(data, line -> Host.temperatureC(line, 4)).getStandardDeviation())
                .isBetween(0.1, 0.125);
    }

    @Test
    void clipsAtFullScale() throws IOException {
        host.start(setup(100, 0, 0), pulse(-50, 100, 0, 1));
        assertThat(statistics(Host.data(host.untilReady()), Host::currentA).getMin())
                .isEqualTo(-50);
    }

    @ParameterizedTest
    @CsvSource({
        "0.001, 1, 6",
        "0.1, 100, 20",
        "10, 1000, 200",
        "330, 1000, 3300",
        "1010, 1000, 10100",
        "3990, 1000, 39900"
    })
    void aSineShowsTheTrueImpedanceEvenWhenItFolds(double frequencyHz, int rateHz, int periods) throws IOException {
        host.start(
                setup(rateHz == 1000 ? 65_535 : 0, rateHz == 100 ? 65_535 : 0, 0), Host.sine(1, frequencyHz, periods));
        List<String> data = Host.data(host.untilReady());
        assertThat(data).hasSize((int) Math.round(periods / frequencyHz * rateHz));
        List<String> settled = data.subList(data.size() / 2, data.size());
        Complex measured = tone(settled, Host::voltageV, frequencyHz / rateHz)
                .divide(tone(settled, Host::currentA, frequencyHz / rateHz));
        Complex truth = cell.trueImpedanceOhm(frequencyHz);
        assertThat(measured.subtract(truth).abs() / truth.abs()).isLessThan(0.003);
    }

    @Test
    void aSineStartsAtZeroRising() throws IOException {
        host.start(setup(0, 0, 10), Host.sine(5, 2.5, 1));
        assertThat(Host.data(host.untilReady()))
                .map(line -> Math.round(Host.currentA(line)))
                .containsExactly(5L, 0L, -5L, 0L);
    }

    @Test
    void theCurrentSettlesIn200Microseconds() throws IOException {
        host.start(setup(0, 0, 0), pulse(10, 1000, 0, 1));
        bench.advance(Duration.ofNanos(50_000));
        assertThat(cell.currentA()).isBetween(5.0, 7.0);
        bench.advance(Duration.ofNanos(150_000));
        assertThat(cell.currentA()).isBetween(9.8, 9.9);
    }

    @Test
    void aChargeAndADischargeDeliverTheTrueCapacity() throws IOException {
        host.start(setup(0, 0, 0), regulate(10, 4.15, 1, 0), pulse(0, 600_000, 0, 1), regulate(-10, 3.0, -10, 0));
        double deliveredAh = Host.data(host.untilReady()).stream()
                .mapToDouble(line -> Math.max(0, -Host.currentA(line)) / 3600)
                .sum();
        assertThat(deliveredAh).isCloseTo(cell.trueCapacityAh(), withinPercentage(0.15));
        assertThat(cell.voltagesSeenV().max()).isCloseTo(4.15, within(2e-4));
        assertThat(cell.voltagesSeenV().min()).isCloseTo(3.0, within(2e-4));
    }

    @Test
    void holdsTheVoltageThroughTheEndTime() throws IOException {
        host.start(setup(0, 0, 0), regulate(10, 3.8, 2, 30_000));
        List<String> tail = Host.data(host.untilReady()).stream()
                .dropWhile(line -> Host.currentA(line) > 2)
                .toList();
        assertThat(tail)
                .hasSizeBetween(30, 32)
                .allSatisfy(line -> assertThat(Host.voltageV(line)).isCloseTo(3.8, within(3e-4)));
    }

    @Test
    void aChargeNeverDischarges() throws IOException {
        host.start(setup(0, 0, 0), regulate(10, 3.5, 1, 3000));
        assertThat(Host.data(host.untilReady())).hasSize(3);
        assertThat(cell.netChargeAh()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "50, 80, 55, 3.85, 2.5, EVOLTAGE HIGH",
        "-50, 80, 55, 4.2, 3.4, EVOLTAGE LOW",
        "-50, 80, 27, 4.2, 2.5, ECELL TEMPERATURE",
        "-50, 35, 55, 4.2, 2.5, EHEAT SINK"
    })
    void tripsOnItsOwnLimits(double currentA, double sinkC, double cellC, double maxV, double minV, String error)
            throws IOException {
        host.start(setup(0, 0, 0, sinkC, cellC, maxV, minV), pulse(currentA, 3_600_000, 0, 1));
        assertThat(host.untilReady()).endsWith(error);
        assertThat(bench.isOutputOn()).isFalse();
        assertThat(cell.voltagesSeenV().max()).isLessThan(maxV + 0.001);
        assertThat(cell.voltagesSeenV().min()).isGreaterThan(minV - 0.001);
        assertThat(cell.temperaturesSeenC().max()).isLessThan(cellC + 0.2);
    }

    @Test
    void tripsOnASinesPeakBetweenDataLines() throws IOException {
        host.start(setup(0, 0, 0, 80, 55, cell.voltageV() + 0.02, 2.5), Host.sine(10, 1, 10));
        assertThat(host.untilReady()).containsExactly("ICONFIG 0001", "IRATE 1", "EVOLTAGE HIGH");
    }

    @Test
    void oneUnitOfAGroupHoldsTheVoltageWhileTheOthersPush() throws IOException {
        Host second = new Host(bench, 1);
        second.start(setup(0, 0, 0), pulse(4, 3_600_000, 0, 1));
        new Host(bench, 2).start(setup(0, 0, 0), pulse(4, 3_600_000, 0, 1));
        host.start(setup(0, 0, 0), regulate(4, 3.8, 1, 0));
        List<String> data = Host.data(host.untilReady());
        assertThat(cell.currentsSeenA().max()).isCloseTo(12, within(1e-3));
        assertThat(cell.currentA()).isCloseTo(9, within(0.05));
        assertThat(cell.voltagesSeenV().max()).isCloseTo(3.8, within(1e-4));
        assertThat(Host.data(second.arrived())).hasSameSizeAs(data);
    }
}
