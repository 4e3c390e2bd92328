package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ControlTest {
    private final Rig rig = new Rig(0.5);

    @Test
    void aPausedStepKeepsItsTimeAndCharge() {
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(20);

        assertThat(rig.send(Command.Kind.PAUSE).accepted()).isTrue();
        assertThat(rig.bench.isOutputOn()).isFalse();
        rig.kill(Duration.ofHours(3));
        rig.stepTimes(20);
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        assertThat(rig.send(Command.Kind.RESUME).reason()).isEmpty();

        RunEvent.StateChanged end = rig.runToEnd();
        assertThat(rig.events(RunEvent.StateChanged.class))
                .extracting(RunEvent.StateChanged::state)
                .containsOnly(RunState.PAUSED, RunState.RUNNING, RunState.FINISHED);
        assertThat(rig.cell.netChargeAh() * 3600).isCloseTo(-600, within(0.1));
        assertThat(end.timeMicros() / 1e6).isCloseTo(3 * 3600 + 60, within(1.0));
        assertThat(rig.endings()).containsExactly("time");
        assertThat(rig.events(RunEvent.Gap.class)).isEmpty();
    }

    @Test
    void aSkipEndsOneStepWhetherItPlaysOrIsPaused() {
        rig.start(Rig.regime("Discharge at 10 A for 1 hour", "Charge at 5 A for 1 hour", "Rest for 1 second"));
        rig.stepFor(5);
        rig.send(Command.Kind.SKIP);
        rig.stepFor(5);
        rig.send(Command.Kind.PAUSE);
        rig.send(Command.Kind.SKIP);
        rig.stepTimes(20);
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        rig.send(Command.Kind.RESUME);

        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.endings()).containsExactly("skipped", "skipped", "time");
    }

    @Test
    void anEmergencyStopLatchesUntilClearedAndTheRunCanGoOn() {
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(5);

        assertThat(rig.send(Command.Kind.ESTOP).reason()).isEmpty();
        assertThat(rig.bench.isOutputOn()).isFalse();
        rig.journal.crash();
        rig.kill(Duration.ofSeconds(1));
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.TRIPPED);
        assertThat(rig.send(Command.Kind.RESUME).reason()).contains("cleared first");
        rig.send(Command.Kind.CLEAR);
        rig.stepTimes(20);
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        rig.send(Command.Kind.RESUME);

        assertThat(rig.runToEnd().totals().dischargeAh() * 3600).isCloseTo(600, within(0.1));
    }

    @Test
    void aStoppedRunStaysStoppedAfterACrash() {
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(5);
        rig.send(Command.Kind.PAUSE);
        rig.send(Command.Kind.STOP);
        rig.journal.crash();
        rig.kill(Duration.ofSeconds(1));

        assertThat(rig.state()).isEqualTo(ChannelStatus.State.IDLE);
        assertThat(rig.lastState().state()).isEqualTo(RunState.STOPPED);
        assertThat(rig.endings()).containsExactly("interrupted");
    }
}
