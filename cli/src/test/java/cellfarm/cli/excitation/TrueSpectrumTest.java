package cellfarm.cli.excitation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.circuit.CircuitFitter;
import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.core.run.RunEvent;
import cellfarm.core.testing.Needs;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a regime's text, through agent, amplifier and analysis, to the simulator's own truth. It prints its figures. */
class TrueSpectrumTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nmc-20ah | wide-sweep | 0.02 | 2000
            nmc-20ah | sweep: {frequencies: [4 kHz, 1 kHz], amplitude: 4 A} | 1050 | 3900
            nmc-20ah | multisine | 0.02 | 80
            nmc-20ah | shaped-multisine | 0.02 | 80
            nmc-20ah | multisine: {design: csd, from: 0.1 Hz, to: 200 Hz, amplitude: 5 A} | 0.1 | 200
            nmc-20ah | multisine: {design: odd, from: 0.1 Hz, to: 100 Hz, amplitude: 5 A} | 0.1 | 99
            nmc-20ah | multisine: {from: 0.2 Hz, to: 100 Hz, amplitude: 5 A, bias: -5 A} | 0.2 | 100
            nmc-20ah | stepped-prbs | 0.016 | 166
            nmc-20ah | prbs: {bits: 8, clock: 50 Hz, amplitude: 4 A} | 0.2 | 16
            nmc-20ah | prbs: {mode: discharge, bits: 8, clock: 100 Hz, amplitude: 8 A} | 0.4 | 33
            nmc-20ah | prbs: {mode: charge, from: 0.1 Hz, to: 30 Hz, amplitude: 4 A} | 0.101 | 30
            lfp-2.3ah | multisine | 0.02 | 80
            nimh-1.85ah | PRBS from 0.1 Hz to 100 Hz at 0.2C | 0.101 | 100
            """)
    void isWithinOnePerCentOverItsBand(String type, String step, double fromHz, double toHz) {
        Measurement run = Measurement.of(type, 0.5, step);
        Estimate estimate = run.estimate();
        DoubleSummaryStatistics bandHz = estimate.points().stream()
                .mapToDouble(ImpedancePoint::frequencyHz)
                .summaryStatistics();
        report(step, run, estimate, run.cell);
        assertThat(bandHz.getCount())
                .isEqualTo(run.only(RunEvent.Excited.class).stream()
                        .mapToLong(event -> event.frequenciesHz().size())
                        .sum());
        assertThat(bandHz.getMin()).isLessThanOrEqualTo(fromHz);
        assertThat(bandHz.getMax()).isGreaterThanOrEqualTo(toHz);
        assertThat(worstError(estimate, run.cell)).isLessThan(0.01);
        assertThat(estimate.warnings()).isEmpty();
        assertThat(DryRun.check(Measurement.regime(step), run.cell.type(), null, 0.5)
                        .durationS())
                .isCloseTo(run.durationS(), within(1.0));
        if (step.endsWith("multisine")) {
            assertThat(run.durationS()).isLessThanOrEqualTo(333 / 2.0);
        }
    }

    /** A single period under a mean current: its first line is hard to tell from drift. */
    @Test
    void theLongestSequenceOwnsUpToItsWeakFirstLine() {
        Measurement run =
                Measurement.of("nmc-20ah", 0.5, "prbs: {mode: discharge, bits: 9, clock: 100 Hz, amplitude: 8 A}");
        Estimate estimate = run.estimate();
        report("9 bits", run, estimate, run.cell);
        ImpedancePoint first = estimate.points().get(0);
        assertThat(error(first, run.cell)).isLessThan(3 * first.sigmaOhm() / first.magnitudeOhm());
        assertThat(estimate.points().stream().skip(1))
                .hasSize(170)
                .allSatisfy(point -> assertThat(error(point, run.cell)).isLessThan(0.01));
    }

    @Test
    void theSplitCpeIsFoundDownToTenMicrohertz() {
        Needs.time();
        Measurement run = new Measurement("li-ion-800mah", 0.5, 1).start("very-low-frequency");
        DoubleSummaryStatistics socs = new DoubleSummaryStatistics();
        int[] seen = {0};
        run.stepUntil(() -> {
            socs.accept(run.cell.soc());
            int from = seen[0];
            seen[0] = run.events.size();
            return run.events.subList(from, seen[0]).stream().anyMatch(RunEvent.StepEnded.class::isInstance);
        });
        Estimate estimate = run.finish().estimate();
        SimulatedCell truth = SimulatedCells.nominal(run.cell.type(), 0.5);
        report("very-low-frequency, SoC " + socs.getMin() + " to " + socs.getMax(), run, estimate, truth);
        assertThat(estimate.points())
                .last()
                .extracting(ImpedancePoint::frequencyHz)
                .isEqualTo(1e-5);
        assertThat(List.of(socs.getMin(), socs.getMax()))
                .allSatisfy(soc -> assertThat(soc).isBetween(0.4, 0.6));

        assertThat(worstError(estimate, truth)).isLessThan(0.01);
        assertFits(
                estimate,
                "split-cpe",
                Map.of("R0", 0.12, "SCPE1_0", 0.842 / Math.pow(55.7e-6, 0.861), "SCPE1_1", 0.861, "SCPE1_2", 0.029));
    }

    @ParameterizedTest
    @CsvSource({"vrla-65ah-2v, 5.08e-3, 5.18e-3, 14.81", "vrla-65ah-2v-aged, 5.6e-3, 6.5e-3, 5.59"})
    void aSequenceFindsTheRandlesCircuitOfLeadAcid(String type, double ohmicOhm, double transferOhm, double surfaceF) {
        Measurement run = Measurement.of(type, 0.85, "stepped-prbs");
        Estimate estimate = run.estimate();
        report(type, run, estimate, run.cell);
        assertThat(worstError(estimate, run.cell)).isLessThan(0.01);
        assertFits(estimate, "randles", Map.of("R0", ohmicOhm / 6, "R1", transferOhm / 6, "C1", surfaceF * 6));
    }

    @Test
    void aSweepLeavesNoNetCharge() {
        Measurement run = Measurement.of("nmc-20ah", 0.5, "sweep: {frequencies: [70 mHz, 30 mHz], amplitude: 5 A}");

        double halfCycleAh = 5 / (Math.PI * 0.03) / 3600;
        assertThat(run.cell.netChargeAh()).isCloseTo(0, within(0.02 * halfCycleAh));
    }

    @Test
    void aGroupPutsABiasBeneathItsSines() {
        Measurement run = new Measurement("nmc-20ah", 0.5, 2)
                .start("sweep: {frequencies: [0.5 Hz, 20 Hz, 1 kHz], amplitude: 2 A, bias: -5 A}")
                .finish();
        Estimate estimate = run.estimate();
        report("biased sweep", run, estimate, run.cell);
        assertThat(estimate.points()).hasSize(3);
        assertThat(worstError(estimate, run.cell)).isLessThan(0.01);
        assertThat(run.cell.netChargeAh()).isCloseTo(-5 * (8 + 1.2 + 1.2) / 3600, withinPercentage(2));
    }

    private static void assertFits(Estimate estimate, String circuit, Map<String, Double> expected) {
        Fit fit = CircuitFitter.fit(
                new Spectrum(
                        "",
                        estimate.points().stream()
                                .map(point -> new SpectrumPoint(
                                        point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm()))
                                .toList()),
                Circuit.parse(circuit));
        expected.forEach((name, value) -> {
            System.out.printf(
                    Locale.ROOT,
                    "  %s is %+.2f %% off%n",
                    name,
                    100 * (fit.parameter(name).value() / value - 1));
            assertThat(fit.parameter(name).value()).as(name).isCloseTo(value, withinPercentage(5));
        });
    }

    private static void report(String what, Measurement run, Estimate estimate, SimulatedCell truth) {
        System.out.printf(
                Locale.ROOT,
                "%s: %d points in %.1f s, worst %.2f %%%n",
                what,
                estimate.points().size(),
                run.durationS(),
                100 * worstError(estimate, truth));
    }

    private static double worstError(Estimate estimate, SimulatedCell truth) {
        return estimate.points().stream()
                .mapToDouble(point -> error(point, truth))
                .max()
                .orElseThrow();
    }

    private static double error(ImpedancePoint point, SimulatedCell truth) {
        Complex trueOhm = truth.trueImpedanceOhm(point.frequencyHz());
        return new Complex(point.realOhm(), point.imagOhm()).subtract(trueOhm).abs() / trueOhm.abs();
    }
}
