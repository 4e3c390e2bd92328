package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.Limits;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.simulator.amplifier.HardwareFault;
import cellfarm.simulator.bench.UnitFault;
import cellfarm.simulator.cell.SimulatedCells;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupTest {
    /** Ten nmc-20ah in one. */
    static final CellType LARGE = new CellType(
            "nmc-200ah",
            Chemistry.LITHIUM_ION,
            200,
            3.65,
            4.15,
            3.0,
            120,
            10,
            120,
            0.00035,
            Rig.NMC.ocv(),
            new Limits(2.5, 4.2, 200, 400, 200, 400, 0, -30, 55, 0, 45));

    private final Rig rig = new Rig(SimulatedCells.create(LARGE, 3, 0.5), 3);

    @Test
    void threeUnitsChargeAndDischargeALargeCellAt120Amperes() {
        RunEvent.StateChanged end = rig.run(
                "Charge at 120 A until 4.15 V",
                "Hold at 4.15 V until 10 A",
                "Rest for 30 minutes",
                "Discharge at 120 A until 3.0 V");

        assertThat(end.state()).as(end.reason()).isEqualTo(RunState.FINISHED);
        assertThat(rig.endings()).containsExactly("voltage", "current", "time", "voltage");
        assertThat(rig.events(RunEvent.Gap.class)).isEmpty();
        assertThat(rig.cell.voltagesSeenV().max()).isLessThan(4.15 + 0.010);
        assertThat(end.totals().dischargeAh()).isCloseTo(rig.cell.trueCapacityAh(), withinPercentage(0.5));
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.05));
        assertThat(rig.cell.currentsSeenA().min()).isCloseTo(-120, withinPercentage(1));
        for (Chunk chunk : rig.chunks()) {
            for (int index = 0; index < chunk.size() && (chunk.stepCount() == 1 || chunk.stepCount() == 4); index++) {
                assertThat(Math.abs(chunk.currentA(index))).isCloseTo(120, withinPercentage(1));
            }
        }
        System.out.printf(
                "group: overshoot %.2f mV, capacity off by %.3f %%%n",
                1000 * (rig.cell.voltagesSeenV().max() - 4.15),
                100 * (end.totals().dischargeAh() / rig.cell.trueCapacityAh() - 1));
    }

    @Test
    void aHoldFromRestWorksUpToTheWholeGroupsCurrent() {
        RunEvent.StateChanged end = rig.run("Hold at 3.9 V until 10 A");

        assertThat(end.state()).as(end.reason()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.currentsSeenA().max()).isBetween(140.0, 150.1);
        assertThat(rig.cell.voltagesSeenV().max()).isLessThan(3.91);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void unpluggingOneUnitHaltsTheRest(int unit) {
        rig.start(Rig.regime("Discharge at 120 A for 10 minutes"));
        rig.stepFor(20);

        rig.bench.inject(unit, UnitFault.UNPLUGGED);
        rig.stepTimes(3);
        rig.bench.advance(Duration.ofMillis(5));

        assertThat(rig.cell.currentA())
                .as("only the unit that is out of reach plays on")
                .isCloseTo(-40, within(0.1));
        assertThat(rig.agent.status().reason()).startsWith("ALARM").contains("unit " + (unit + 1));
        rig.bench.advance(Duration.ofSeconds(60));
        rig.bench.repair(unit);
        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.netChargeAh()).isCloseTo(-20, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"WEAK_OUTPUT, imbalance in the group: on unit 2", "OPEN_SENSE_LEAD, unit 2"})
    void oneUnitsFaultTripsAll(HardwareFault fault, String reason) {
        rig.start(Rig.regime("Discharge at 120 A for 10 minutes"));
        rig.stepFor(20);

        rig.bench.inject(1, fault);

        assertThat(rig.runToEnd().reason()).contains(reason);
        assertThat(rig.cell.timeS()).isLessThan(22);
        assertThat(rig.bench.isOutputOn()).isFalse();
    }

    @Test
    void aSilentUnitTripsAll() {
        rig.start(Rig.regime("Discharge at 120 A for 10 minutes"));
        rig.stepFor(20);

        rig.bench.inject(2, UnitFault.SILENT);

        assertThat(rig.runToEnd().reason()).startsWith("ALARM").contains("unit 3");
        assertThat(rig.bench.isOutputOn()).isFalse();
    }
}
