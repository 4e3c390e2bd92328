package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.simulator.amplifier.HardwareFault;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HardwareFaultTest {
    private final Rig rig = new Rig(0.9);

    @ParameterizedTest
    @CsvSource({
        "WEAK_OUTPUT, does not follow, 1",
        "STRONG_OUTPUT, does not follow, 1",
        "OPEN_POWER_LEAD, does not follow, 1",
        "OPEN_SENSE_LEAD, VOLTAGE|under-voltage, 1",
        "LOST_TEMPERATURE, lost sensor: temperature 1, 1",
        "FROZEN_VOLTAGE, frozen sensor: the voltage, 10",
        "FROZEN_CURRENT, frozen sensor: the current, 10",
        "FROZEN_TEMPERATURE, frozen sensor: temperature 1, 1900"
    })
    void aFaultDuringARunTripsIt(HardwareFault fault, String reason, double withinS) {
        rig.start(Rig.regime("Discharge at 20 A until 3.0 V"));
        rig.stepFor(20);
        double faultAtS = rig.cell.timeS();
        rig.bench.inject(0, fault);

        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.TRIPPED);
        assertThat(end.reason()).containsPattern(reason);
        assertThat(rig.cell.timeS() - faultAtS).isLessThan(withinS + 0.1);
        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.TRIPPED);
    }

    @ParameterizedTest
    @CsvSource({"OPEN_SENSE_LEAD, no cell", "REVERSED_CELL, reversed", "LOST_TEMPERATURE, lost sensor"})
    void aFaultBeforeTheStartRefusesIt(HardwareFault fault, String reason) {
        rig.bench.inject(0, fault);

        assertThat(rig.start(Rig.regime("Discharge at 20 A until 3.0 V")).reason())
                .contains(reason);
        assertThat(rig.cell.currentsSeenA().min()).isZero();
    }

    @Test
    void aCellOfAnotherTypeIsRefused() {
        CellType nickel = CellTypes.builtIn("nimh-1.85ah").orElseThrow();
        Assignment assignment = new Assignment(1, 1, "cell", nickel, Rig.regime("Rest for 1 second"), null);

        assertThat(rig.send(new Command(1, Command.Kind.START, 1, assignment)).reason())
                .contains("does not fit");
    }

    @Test
    void aHaltThatLeavesCurrentFlowingRaisesTheAlarmAndCannotBeCleared() {
        rig.start(Rig.regime("Discharge at 20 A until 3.0 V"));
        rig.stepFor(20);
        rig.bench.inject(0, HardwareFault.STUCK_OUTPUT);

        rig.send(Command.Kind.PAUSE);

        assertThat(rig.lastState().state()).isEqualTo(RunState.TRIPPED);
        assertThat(rig.lastState().reason()).startsWith("ALARM").contains("flows with the output off");
        assertThat(rig.send(Command.Kind.CLEAR).accepted()).isFalse();
    }

    @Test
    void aFastRiseTripsLongBeforeTheTemperatureLimit() {
        rig.start(Rig.regime("Rest for 1 hour"));
        rig.stepFor(20);
        rig.cell.setAmbientC(500);

        assertThat(rig.runToEnd().reason()).startsWith("fast temperature rise");
        assertThat(rig.cell.temperatureC()).isLessThan(29);
    }

    @Test
    void aCellThatTakesChargeWithoutEndTrips() {
        rig.start(Rig.regime("Charge at 10 A for 5 hours or until 4.15 V"));
        while (rig.agent.status().run() != null) {
            // An internal short circuit takes it all away again.
            rig.cell.advanceAtCurrent(-10, 60);
            double untilS = rig.cell.timeS() + 60;
            rig.stepUntil(() -> rig.cell.timeS() >= untilS || rig.agent.status().run() == null);
        }

        assertThat(rig.lastState().reason()).startsWith("too much charge");
        assertThat(rig.lastState().totals().chargeAh()).isCloseTo(26, within(0.01));
    }

    @Test
    void aUnitWhoseEveryLineIsUnreadableTrips() {
        AtomicBoolean broken = alterLines(line -> line.substring(0, 33) + "9999");
        rig.start(Rig.regime("Discharge at 10 A for 1 hour"));
        rig.stepFor(20);

        broken.set(true);

        assertThat(rig.runToEnd().reason()).contains("the cell cannot be watched");
        assertThat(rig.cell.timeS()).isLessThan(27);
        assertThat(rig.bench.isOutputOn()).isFalse();
    }

    @Test
    void currentThatAppearsOnAnIdleChannelRaisesTheAlarm() {
        AtomicBoolean leaks = alterLines(line -> AlteredLink.withCounts(line, counts -> counts, counts -> 200_000));

        leaks.set(true);
        rig.bench.advance(Duration.ofSeconds(2));
        rig.stepTimes(1);

        assertThat(rig.state()).isEqualTo(ChannelStatus.State.TRIPPED);
        assertThat(rig.agent.status().reason()).startsWith("ALARM").contains("flows with the output off");
    }

    private AtomicBoolean alterLines(UnaryOperator<String> change) {
        AtomicBoolean active = new AtomicBoolean();
        rig.linkOf = unit ->
                () -> new AlteredLink(rig.bench.link(unit).open(), line -> active.get() ? change.apply(line) : line);
        rig.restartAgent();
        return active;
    }
}
