package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.simulator.bench.UnitFault;
import cellfarm.simulator.cell.CellFault;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class SafetyTest {
    @Test
    void anOverheatingCellIsHaltedByTheAgentAndLatchesTheChannel() {
        Rig rig = new Rig(0.5);
        rig.cell.inject(CellFault.OVERHEAT, 10);

        RunEvent.StateChanged end = rig.run("Charge at 0.5C until 4.15 V");

        assertThat(end.state()).isEqualTo(RunState.TRIPPED);
        assertThat(end.reason()).contains("temperature");
        assertThat(rig.cell.temperaturesSeenC().max()).isLessThan(40.5);
        assertThat(rig.bench.isOutputOn()).isFalse();
        rig.restartAgent();
        assertThat(rig.agent.status().state()).isEqualTo(ChannelStatus.State.TRIPPED);
        assertThat(rig.start(Rig.regime("Rest for 1 second")).reason()).startsWith("busy");
        assertThat(rig.send(Command.Kind.CLEAR).accepted()).isTrue();
        assertThat(rig.agent.status().state()).isEqualTo(ChannelStatus.State.IDLE);
    }

    @Test
    void anOvervoltingCellIsHaltedOnTheFirstSampleOverTheLimit() {
        Rig rig = new Rig(0.9);
        rig.cell.inject(CellFault.OVERVOLT, 10);

        RunEvent.StateChanged end = rig.run("Charge at 1 A for 1 hour");

        assertThat(end.reason()).startsWith("over-voltage").endsWith("limit of 4.2000 V");
        assertThat(rig.cell.voltagesSeenV().max()).isBetween(4.2, 4.203);
        assertThat(rig.bench.isOutputOn()).isFalse();
    }

    @Test
    void aRegimesTighterLimitIsTheOneEnforced() {
        Rig rig = new Rig(0.9);

        RunEvent.StateChanged end = rig.run(RegimeSource.of(
                "hot.yaml",
                "name: hot\nlimits: {max_temperature: 27 °C}\nsteps:\n  - Discharge at 50 A until 3.0 V\n"));

        assertThat(end.reason()).startsWith("over-temperature").endsWith("27.0 °C");
    }

    @Test
    void whatIsLoadedEndsByItselfWhenTheAgentDies() {
        Rig rig = new Rig(0.9);
        rig.start(Rig.regime("Discharge at 1C until 3.0 V"));
        rig.stepFor(5);

        rig.bench.advance(Duration.ofHours(5));

        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.cell.netChargeAh()).isCloseTo(-2, within(0.01));
    }

    @Test
    void theUnitsOwnLimitStopsAChargeThatADeadAgentLeftRunning() {
        Rig rig = new Rig(0.97);
        rig.start(Rig.regime("Charge at 0.5C for 1 hour"));
        rig.stepFor(1);

        rig.bench.advance(Duration.ofHours(1));

        assertThat(rig.cell.voltagesSeenV().max()).isBetween(4.2, 4.212);
    }

    @Test
    void aRestartedAgentHaltsTheUnitFirst() {
        Rig rig = new Rig(0.5);
        rig.start(Rig.regime("Discharge at 1C until 3.0 V"));
        rig.stepFor(20);

        rig.restartAgent();

        assertThat(rig.cell.currentA()).isCloseTo(0, within(0.001));
        assertThat(rig.sampleTimesS().get(rig.sampleTimesS().size() - 1))
                .as("samples in the open chunk survive")
                .isGreaterThan(14);
    }

    @Test
    void aSilentUnitIsHaltedAndRaisesTheAlarm() {
        Rig rig = new Rig(0.5);
        rig.start(Rig.regime("Discharge at 1C until 3.0 V"));
        rig.stepFor(20);

        rig.bench.inject(0, UnitFault.SILENT);
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.TRIPPED);
        assertThat(end.reason()).startsWith("ALARM").contains("stopped sending");
        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.cell.timeS()).isLessThan(26);
        assertThat(rig.send(Command.Kind.CLEAR).accepted()).isFalse();
    }

    @Test
    void aColdCellIsNotCharged() {
        Rig rig = new Rig(0.5);
        rig.cell.setAmbientC(-10);
        rig.bench.advance(Duration.ofHours(5));

        RunEvent.StateChanged end = rig.run("Charge at 1 A for 1 hour");

        assertThat(end.reason()).startsWith("under-temperature").contains("charging limit");
        assertThat(rig.cell.netChargeAh() * 3600).isLessThan(0.002);
    }
}
