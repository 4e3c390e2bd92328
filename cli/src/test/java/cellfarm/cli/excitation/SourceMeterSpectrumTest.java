package cellfarm.cli.excitation;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.core.run.RunEvent;
import cellfarm.core.testing.Needs;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.util.Locale;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a regime's text, through agent, source-measure unit and analysis, to the simulator's truth. It prints its figures. */
class SourceMeterSpectrumTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        li-ion-800mah | Sweep from 1 Hz to 1 mHz at 20 mA with 2 points per decade | 7
        li-ion-800mah | Multisine from 5 mHz to 0.64 Hz at 0.1 A | 8
        li-ion-800mah | PRBS from 10 mHz to 0.9 Hz at 0.1 A | 20
        vrla-65ah | Sweep from 0.3 Hz to 3 mHz at 3 A with 2 points per decade | 5
        vrla-65ah | Multisine from 10 mHz to 0.64 Hz at 3 A | 7
        vrla-65ah | prbs: {mode: discharge, bits: 6, clock: 0.5 Hz, amplitude: 3 A} | 21
        """)
    void isWithinOnePerCent(String type, String step, int leastPoints) {
        check(type, step, leastPoints, 0.01);
    }

    /** This battery relaxes in 77 ms, between two readings, which shows at the top of the unit's band. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "sweep: {amplitude: 3 A, frequencies: [1 Hz]}",
                "prbs: {mode: discharge, bits: 6, clock: 2 Hz, amplitude: 3 A}"
            })
    void theTopOfTheBandIsWithinTwoPerCentOnLeadAcid(String step) {
        check("vrla-65ah", step, 1, 0.02);
    }

    @Test
    void theVeryLowFrequencyRegimeRunsDownToTenMicrohertz() {
        Needs.time();
        check("li-ion-800mah", "very-low-frequency", 16, 0.01);
    }

    private static void check(String type, String step, int leastPoints, double mostError) {
        Measurement run = new Measurement(type, 0.5, KeithleyDriver.DEFAULT.withModel(Model.M2420))
                .start(step)
                .finish();
        SimulatedCell truth =
                step.equals("very-low-frequency") ? SimulatedCells.nominal(run.cell.type(), 0.5) : run.cell;

        Estimate estimate = run.estimate();

        double worst = estimate.points().stream()
                .mapToDouble(point -> {
                    Complex trueOhm = truth.trueImpedanceOhm(point.frequencyHz());
                    return trueOhm.subtract(new Complex(point.realOhm(), point.imagOhm()))
                                    .abs()
                            / trueOhm.abs();
                })
                .max()
                .orElseThrow();
        System.out.printf(
                Locale.ROOT,
                "%s, %s: %d points in %.0f s, the worst %.2f %% off %s%n",
                type,
                step,
                estimate.points().size(),
                run.durationS(),
                100 * worst,
                estimate.warnings());
        assertThat(estimate.points()).hasSizeGreaterThanOrEqualTo(leastPoints);
        assertThat(worst).isLessThan(mostError);
        assertThat(run.only(RunEvent.Gap.class)).isEmpty();
    }
}
