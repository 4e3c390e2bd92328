package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Needs;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of step and ending, from its sentence to the simulated cell. */
class StepKindsTest {
    private final Rig rig = new Rig(0.5);

    private Totals finish(String... steps) {
        return finish(rig, Rig.regime(steps));
    }

    private static Totals finish(Rig rig, RegimeSource regime) {
        RunEvent.StateChanged end = rig.run(regime);
        assertThat(end.state()).as(end.reason()).isEqualTo(RunState.FINISHED);
        assertThat(rig.bench.isOutputOn()).isFalse();
        return end.totals();
    }

    @Test
    void aPowerIsKeptWhileTheVoltageFalls() {
        assertThat(finish("Discharge at 60 W for 20 minutes").dischargeWh()).isCloseTo(20, withinPercentage(0.2));
    }

    @Test
    void aResistanceDrawsTheVoltageOverIt() {
        finish("Discharge at 0.2 Ohm for 20 minutes");
        RunEvent.StepEnded end = rig.events(RunEvent.StepEnded.class).get(0);
        assertThat(end.voltageV() / end.currentA()).isCloseTo(-0.2, withinPercentage(0.3));
    }

    @Test
    void aTaperFollowsItsSource() {
        finish("Taper from 4.1 V through 40 mOhm for 30 minutes");
        RunEvent.StepEnded end = rig.events(RunEvent.StepEnded.class).get(0);
        assertThat(end.currentA()).isCloseTo((4.1 - end.voltageV()) / 0.04, withinPercentage(1));
    }

    @Test
    void aScanKeepsItsRate() {
        finish("Scan from 3.7 V to 3.8 V at 0.05 mV/s");
        RunEvent.StepEnded end = rig.events(RunEvent.StepEnded.class).get(0);
        assertThat(end.timeMicros() / 1e6).isCloseTo(2000, withinPercentage(1));
        assertThat(end.voltageV()).isCloseTo(3.8, within(0.003));
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 80})
    void goesToAStateOfChargeFromEitherSide(int percent) {
        finish("Go to " + percent + " % SoC");
        assertThat(100 * rig.cell.soc()).isCloseTo(percent, within(1.5));
    }

    @Test
    void reflexPulsesMoveTheirNetCharge() {
        Totals totals = finish(
                "Pulse charge at 10 A for 1 s, then rest for 10 ms, then discharge at 25 A for 5 ms, then rest for 10 ms, 100 times");
        assertThat(3600 * rig.cell.netChargeAh()).isCloseTo(100 * (10 - 0.125), withinPercentage(0.2));
        assertThat(3600 * totals.dischargeAh()).isCloseTo(12.5, withinPercentage(5));
    }

    @ParameterizedTest
    @CsvSource({
        "Discharge at 20 A until 2 Ah, charge, -2",
        "Charge at 10 A until 10 % of capacity, charge, 2",
        "Discharge at 20 A until 7.2 Wh or 1 hour, energy, -2",
        "Discharge at 20 A for 6 minutes or until 3 V, time, -2",
        "Discharge at 20 A until 40 % SoC, soc, -2"
    })
    void theFirstEndingThatIsMetEndsTheStep(String step, String ending, double netAh) {
        finish(step);
        assertThat(rig.endings()).containsExactly(ending);
        assertThat(rig.cell.netChargeAh()).isCloseTo(netAh, withinPercentage(3));
    }

    @Test
    void endsOnATemperatureAndOnASettledVoltage() {
        finish("Discharge at 50 A until 26 °C or 3 V", "Rest for 5 hours or until dV/dt below 2 mV/h");
        assertThat(rig.endings()).containsExactly("temperature", "voltage_slope");
    }

    @ParameterizedTest
    @CsvSource({"-dV 5 mV, voltage_drop", "dT/dt above 0.8 K/min, temperature_slope"})
    void aNickelCellShowsWhenItIsFull(String words, String ending) {
        Rig nickel =
                new Rig(SimulatedCells.nominal(CellTypes.builtIn("nimh-1.85ah").orElseThrow(), 0.5));
        finish(nickel, Rig.regime("Charge at 1C for 1 hour or until " + words));
        assertThat(nickel.endings()).containsExactly(ending);
        assertThat(nickel.cell.soc()).isBetween(0.9, 1.2);
    }

    @Test
    void aLoopEndsAfterThePassThatMeetsItsEnding() {
        finish("{until: below 3.5 V, block: down, steps: [Discharge at 20 A for 2 minutes, Rest for 10 s]}");
        List<Double> endsV = rig.events(RunEvent.StepEnded.class).stream()
                .filter(end -> end.currentA() < -1)
                .map(RunEvent.StepEnded::voltageV)
                .toList();
        assertThat(endsV.subList(0, endsV.size() - 1)).isNotEmpty().allMatch(voltageV -> voltageV > 3.5);
        assertThat(endsV.get(endsV.size() - 1)).isLessThan(3.5);
        assertThat(rig.events(RunEvent.StepStarted.class))
                .allMatch(step -> step.block().equals("down") && step.cycle() == 1);
    }

    @Test
    void ratesMayFollowTheMeasuredCapacity() {
        String steps = "steps: [{include: capacity}, Charge at 0.5C for 1 minute]";
        finish(rig, RegimeSource.of("r.yaml", "name: r\nc_rates: measured\n" + steps));
        List<RunEvent.StepEnded> ends = rig.events(RunEvent.StepEnded.class);
        assertThat(ends.get(ends.size() - 1).currentA())
                .isCloseTo(0.5 * ends.get(3).totals().dischargeAh(), within(0.02));
    }

    @Test
    void aPowerProfileMovesItsEnergy() {
        Totals totals = finish(rig, playing("time_s,power_W\n0,-50\n30,20\n40,-100\n100,0\n"));
        assertThat(3600 * totals.dischargeWh()).isCloseTo(7500, withinPercentage(0.5));
        assertThat(3600 * totals.chargeWh()).isCloseTo(200, withinPercentage(1));
    }

    @Test
    void theUs06CycleMovesItsNetCharge() throws IOException {
        Needs.time();
        Path file = Needs.reference("panasonic-18650pf/25C_us06.csv");
        List<String> lines = Files.readAllLines(file);
        int current = List.of(lines.get(0).split(",")).indexOf("current_A");
        double expectedAh = 0;
        for (int at = 2; at < lines.size(); at++) {
            String[] from = lines.get(at - 1).split(",");
            expectedAh += Double.parseDouble(from[current])
                    * (Double.parseDouble(lines.get(at).split(",")[0]) - Double.parseDouble(from[0]))
                    / 3600;
        }
        Totals totals = finish(rig, playing(Files.readString(file)));
        System.out.printf(
                "US06: %.5f Ah asked, %.5f Ah moved, %.5f Ah counted%n",
                expectedAh, rig.cell.netChargeAh(), totals.netAh());
        assertThat(rig.cell.netChargeAh()).isCloseTo(expectedAh, withinPercentage(0.5));
        assertThat(totals.netAh()).isCloseTo(expectedAh, withinPercentage(0.5));
    }

    private static RegimeSource playing(String table) {
        return new RegimeSource("r.yaml", "name: r\nsteps: [Play p.csv]", Map.of("p.csv", table), Map.of());
    }
}
