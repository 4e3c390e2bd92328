package cellfarm.core.regime.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SweepTest {
    @Test
    void theCheckUpSweepsThirteenFrequenciesAndFitsOneAmplifier() {
        Regime checkUp = RegimeReader.read(BuiltInRegimes.find("check-up").orElseThrow(), RegimeReaderTest.CELL);
        List<Step> steps = Nodes.stepsIn(checkUp.steps()).toList();
        assertThat(steps.get(1).text()).isEqualTo("Hold at 4.15 V until 1 A");
        assertThat(tones(steps.get(7)))
                .hasSize(13)
                .startsWith(new Tone(1010, Amount.ofCapacity(0.075), 1212, 202))
                .endsWith(new Tone(0.1, Amount.ofCapacity(0.075), 4, 1));
        assertThat(Demands.of(checkUp, RegimeReaderTest.CELL)).isEqualTo(new Demands(10, 4.15, 1010));
    }

    @Test
    void aChargeWithoutAVoltageEndingMayReachTheLimit() {
        Regime regime = RegimeReaderTest.read("name: t\nsteps: [Charge at 1 A for 1 h, Discharge at 6C for 5 s]");
        assertThat(Demands.of(regime, RegimeReaderTest.CELL)).isEqualTo(new Demands(120, 4.2, 0));
    }

    @Test
    void aFrequencyMayHaveItsOwnSettings() {
        Step step = RegimeReaderTest.step(
                "sweep: {amplitude: 1 A, cycles: 6, frequencies: [1 Hz, {frequency: 20 mHz, amplitude: C/50, settling_cycles: 0}]}");
        assertThat(tones(step))
                .containsExactly(new Tone(1, Amount.of(1), 7, 1), new Tone(0.02, Amount.ofCapacity(0.02), 6, 0));
    }

    @Test
    void mapAndSentenceAgree() {
        assertThat(tones(
                        RegimeReaderTest.step("sweep: {from: 1 Hz, to: 100 Hz, points_per_decade: 2, amplitude: 1 A}")))
                .hasSize(5)
                .isEqualTo(tones(RegimeReaderTest.step("Sweep at 1 A from 1 Hz to 100 Hz with 2 points per decade")));
    }

    @Property(seed = "1", tries = 300)
    void everyToneCanBePlayedAndResolved(
            @ForAll @IntRange(max = 8) int multiple, @ForAll @IntRange(min = -2_500, max = 2_500) int tenths) {
        double wantedHz = Math.max(0.1, Math.abs(500 * multiple + tenths / 10.0));
        Tone tone = tones(RegimeReaderTest.step("sweep: {amplitude: 1 A, frequencies: [" + wantedHz + " Hz]}"))
                .get(0);
        double measuredS = (tone.cycles() - tone.settlingCycles()) / tone.frequencyHz();
        double aliasHz = Math.abs(Math.IEEEremainder(tone.frequencyHz(), 500));
        assertThat(tone.frequencyHz()).isCloseTo(wantedHz, within(12.0));
        assertThat(tone.cycles()).isBetween(4, 65_535);
        assertThat(tone.settlingCycles() / tone.frequencyHz()).isGreaterThan(0.1999);
        assertThat(measuredS).isGreaterThanOrEqualTo(1);
        assertThat(measuredS * aliasHz).isGreaterThan(wantedHz > 250 ? 9.999 : 2.999);
    }

    private static List<Tone> tones(Step step) {
        return ((Action.Sweep) step.action()).tones();
    }
}
