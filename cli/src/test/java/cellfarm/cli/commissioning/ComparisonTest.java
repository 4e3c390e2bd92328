package cellfarm.cli.commissioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.agent.amplifier.AmplifierDriver;
import cellfarm.agent.amplifier.Assumptions;
import cellfarm.agent.channel.AlteredLink;
import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Certificate;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.sourcemeter.MeterError;
import cellfarm.simulator.sourcemeter.MeterFault;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plants errors in each kind of unit, calibrates it against the simulated cell's truth, and measures afresh. */
class ComparisonTest {
    private static final MeterError PLANTED = new MeterError(1.012, -0.008, 0.983, 0.03);

    private final SourceMeterBench keithley = Benches.keithley();
    private final SimulatedBench amplifier = Benches.amplifier();
    private boolean shorted;

    @Test
    void removesAPlantedErrorFromASourceMeasureUnit() throws IOException {
        keithley.plant(PLANTED);

        check(KeithleyDriver.DEFAULT, keithley::open, keithley.clock(), keithley.cell());
    }

    @Test
    void removesAPlantedErrorFromAnAmplifier() throws IOException {
        Calibration nominal = Assumptions.DEFAULT.nominalCalibration(0);
        LinkOpener faulty = () -> new AlteredLink(
                amplifier.link(0).open(),
                line -> AlteredLink.withCounts(
                        line,
                        counts -> (int) Math.round((shorted ? 0 : counts) * PLANTED.voltageGain()
                                + PLANTED.voltageOffsetV() / nominal.voltage().perCount()),
                        counts -> (int) Math.round(counts * PLANTED.currentGain()
                                + PLANTED.currentOffsetA() / nominal.current().perCount())));

        check(new AmplifierDriver(Assumptions.DEFAULT), faulty, amplifier.clock(), amplifier.cell());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"-0.401 | Mind the sign", "401 | 401.2 mA", "0.4 V | Nothing was saved", "'' | Nothing was saved"})
    void aSlipIsAskedAgainAndThenRefusedWithTheOutputOff(String answer, String told) {
        List<String> prompts = new ArrayList<>();
        Meter meter = (question, prompt) -> {
            if (keithley.cell().currentA() < 0.1) {
                return truth(keithley.cell()).ask(question, prompt);
            }
            prompts.add(prompt);
            return answer;
        };

        assertThatThrownBy(() -> walk(meter, Runnable::run))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(told);
        assertThat(prompts).hasSize(3);
        assertThat(keithley.isOutputOn()).isFalse();
    }

    @Test
    void aCurrentThatNobodyReadsIsSwitchedOff() {
        assertThatThrownBy(() -> walk(truth(keithley.cell()), question -> {
                    if (keithley.cell().currentA() < 0.1) {
                        question.run();
                    }
                }))
                .hasMessageContaining("no answer came in 120 s");
        assertThat(keithley.isOutputOn()).isFalse();
        assertThat(keithley.cell().netChargeAh()).isCloseTo(0.4 / 30, within(1e-3));
    }

    @Test
    void aCellLeftOnForTheZeroOrOfAnotherTypeGetsNoCurrent() {
        assertThatThrownBy(() -> walk((question, prompt) -> "", Runnable::run))
                .hasMessageContaining("leads are not joined");
        assertThatThrownBy(() -> new Comparison(
                                uncorrected(),
                                CellTypes.builtIn("nimh-1.85ah").orElseThrow(),
                                (question, prompt) -> "skip",
                                Runnable::run)
                        .run(0.4))
                .hasMessageContaining("does not fit");
        assertThat(keithley.cell().netChargeAh()).isCloseTo(0, within(1e-8));
    }

    private Instrument uncorrected() {
        return KeithleyDriver.DEFAULT.instrument(
                keithley::open, keithley.clock(), KeithleyDriver.DEFAULT.nominalCalibration(0), 1);
    }

    private void walk(Meter meter, Executor asking) throws IOException {
        new Comparison(uncorrected(), Benches.TYPE, meter, asking).run(0.4);
    }

    private void check(Driver driver, LinkOpener link, Clock clock, SimulatedCell cell) throws IOException {
        Calibration nominal = driver.nominalCalibration(4);
        List<Certificate.Point> points = new Comparison(
                        driver.instrument(link, clock, nominal, 1), Benches.TYPE, truth(cell), Runnable::run)
                .run(0.7);
        Line volts = Line.through(points, Certificate.Quantity.VOLTAGE_V);
        Line amperes = Line.through(points, Certificate.Quantity.CURRENT_A);
        Certificate certificate = new Certificate(
                "ch1",
                1,
                1,
                "",
                "",
                Instant.EPOCH,
                Instant.EPOCH,
                "",
                volts.gain(),
                volts.offset(),
                amperes.gain(),
                amperes.offset(),
                points);

        double before = worstError(driver.instrument(link, clock, nominal, 1), cell);
        double after = worstError(driver.instrument(link, clock, certificate.appliedTo(nominal), 1), cell);

        System.out.printf(
                Locale.ROOT,
                "%s: %.2f %% off before, %.4f %% after%n",
                driver.capabilities().driver(),
                100 * before,
                100 * after);
        assertThat(before).isGreaterThan(0.01);
        assertThat(after).isLessThan(0.0005);
    }

    /** Of the mean voltage and current, at other currents than those of the calibration. */
    private static double worstError(Instrument instrument, SimulatedCell cell) throws IOException {
        instrument.connect();
        double worst = 0;
        for (double currentA : new double[] {-1, -0.3, 0.25, 0.5}) {
            instrument.load(new Program(
                    new Output.Current(currentA, 20_000), 100, false, Program.Backstop.behind(Benches.TYPE.limits())));
            instrument.start();
            DoubleSummaryStatistics volts = new DoubleSummaryStatistics();
            DoubleSummaryStatistics amperes = new DoubleSummaryStatistics();
            for (InstrumentEvent event = null;
                    !(event instanceof InstrumentEvent.Ended);
                    event = instrument.poll(100_000)) {
                if (event instanceof InstrumentEvent.Sampled sampled
                        && sampled.sample().timeMicros() < 19_000_000) {
                    Reading reading = Reading.of(sampled.sample(), instrument.calibration());
                    volts.accept(reading.voltageV() / cell.voltageV() - 1);
                    amperes.accept(reading.currentA() / cell.currentA() - 1);
                }
            }
            worst = Math.max(worst, Math.max(Math.abs(volts.getAverage()), Math.abs(amperes.getAverage())));
        }
        return worst;
    }

    /** A perfect meter, and hands that move the leads. */
    private Meter truth(SimulatedCell cell) {
        return (question, prompt) -> {
            shorted = question == Meter.Question.SHORT;
            keithley.repair();
            if (shorted) {
                keithley.inject(MeterFault.SHORTED_LEADS);
            }
            return question == Meter.Question.VOLTAGE
                    ? Double.toString(cell.voltageV())
                    : String.format(Locale.ROOT, "%.4f mA", 1e3 * cell.currentA());
        };
    }
}
