package cellfarm.cli.excitation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Command;
import cellfarm.core.regime.Forecast;
import cellfarm.core.run.RunEvent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlayingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nmc-20ah | 25 | Sweep from 2 kHz to 0.1 Hz at 5 mV
            nmc-20ah | 2 | Sweep from 0.5 Hz to 500 Hz at 5 mV
            li-ion-800mah | 25 | Measure 1 kHz resistance
            lfp-2.3ah | 2 | multisine: {design: bis, from: 0.5 Hz, to: 60 Hz, closing_sine: false, amplitude: 2C}
            """)
    void eachToneGetsItsResponseWhateverTheCellsImpedance(String type, double ambientC, String step) {
        Measurement run = new Measurement(type, 0.5, 1);
        run.cell.setAmbientC(ambientC);
        run.cell.advanceAtCurrent(0, 86_400);
        assertThat(run.start(step).finish().estimate().points())
                .isNotEmpty()
                .allSatisfy(point -> assertThat(point.currentAmplitudeA() * point.magnitudeOhm())
                        .as("%s Hz", point.frequencyHz())
                        .isBetween(0.0035, 0.005));
    }

    @Test
    void anEarlierSpectrumShapesTheTonesWithNoPilot() {
        Measurement run = Measurement.of(
                "nmc-20ah",
                0.5,
                "multisine: {design: bis, from: 1 Hz, to: 2 Hz, response: 2 mV, spectrum: {1 Hz: 4 mOhm, 2 Hz: 2 mOhm}}");
        List<ImpedancePoint> points = run.estimate().points();
        assertThat(points.get(0).currentAmplitudeA()).isCloseTo(0.45, withinPercentage(1));
        assertThat(points.get(1).currentAmplitudeA()).isCloseTo(0.9, withinPercentage(1));
        assertThat(run.durationS()).isCloseTo(3, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"0.7, false", "1, true"})
    void aChargingSequenceIsClippedOnlyOnAFullCell(double soc, boolean clipped) {
        Measurement run = Measurement.of(
                "vrla-65ah-2v", soc, "prbs: {mode: charge, clock: 1 Hz, amplitude: 4 A, ceiling: 2.4 V}");
        assertThat(run.only(RunEvent.Excited.class))
                .singleElement()
                .extracting(RunEvent.Excited::prbs)
                .isEqualTo(new RunEvent.Excited.Prbs(PrbsMode.CHARGE, 1, 2.4, clipped));
        assertThat(run.cell.voltagesSeenV().max()).isLessThan(2.402);
    }

    @Test
    void aCellTooColdToChargeGetsNoClosingSine() {
        Measurement run = new Measurement("nmc-20ah", 0.5, 1);
        run.cell.setAmbientC(-10);
        run.cell.advanceAtCurrent(0, 86_400);
        run.start("prbs: {mode: discharge, clock: 100 Hz, amplitude: 4 A}").finish();
        assertThat(run.only(RunEvent.Excited.class))
                .extracting(RunEvent.Excited::kind)
                .containsExactly(ExcitationKind.PRBS);
    }

    @Test
    void aCellAboveTheCeilingEndsTheStep() {
        Measurement run =
                Measurement.of("nmc-20ah", 0.9, "prbs: {mode: charge, clock: 10 Hz, amplitude: 4 A, ceiling: 3.9 V}");
        assertThat(run.only(RunEvent.StepEnded.class))
                .singleElement()
                .extracting(RunEvent.StepEnded::endedBy)
                .isEqualTo("ceiling");
        assertThat(run.cell.netChargeAh()).isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"0.3", "0.7"})
    void aPresetBringsTheCellToItsSocFromEitherSideAndAgainAfterAPause(double soc) {
        Measurement run = new Measurement("nmc-20ah", soc, 1)
                .start("sweep: {frequencies: [1 mHz], amplitude: 1C, soc_swing: 4 %, hold_at: 50 %}");
        run.stepUntil(() -> Math.abs(run.cell.soc() - 0.5) < 0.01);
        run.stepUntil(() -> run.cell.soc() > 0.53);
        run.send(new Command(2, Command.Kind.PAUSE, 1, null))
                .send(new Command(3, Command.Kind.RESUME, 1, null))
                .finish();
        assertThat(run.cell.soc()).isCloseTo(0.5, within(0.005));
        assertThat(run.estimate().points())
                .singleElement()
                .satisfies(point -> assertThat(point.currentAmplitudeA())
                        .isCloseTo(0.04 * 72_000 * Math.PI * 1e-3, withinPercentage(0.5)));
    }

    @Test
    void theCheckStatesTheSwingAndAsksForAGroupBeneathABias() {
        CellType type = CellTypes.builtIn("li-ion-800mah").orElseThrow();
        Forecast slow = DryRun.check(Measurement.regime("very-low-frequency"), type, Amplifier.CAPABILITIES, 0.5);
        assertThat(slow.problems()).isEmpty();
        assertThat(slow.maxSoc() - slow.minSoc()).isBetween(0.045, 0.07);
        Forecast biased = DryRun.check(
                Measurement.regime("sweep: {frequencies: [1 Hz], amplitude: 0.1 A, bias: 0.2 A}"),
                type,
                Amplifier.CAPABILITIES,
                0.5);
        assertThat(biased.problems())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("bias", "group of 2");
    }
}
