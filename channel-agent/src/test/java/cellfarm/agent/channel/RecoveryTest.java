package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.UnitFault;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
    private final Rig rig = new Rig(0.8);

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 100, 1500})
    void aKilledAgentResumesWithWhatRemains(int outageS) {
        rig.start(Rig.regime("Discharge at 20 A for 20 minutes", "Charge at 10 A until 1 Ah"));
        rig.stepFor(100);

        rig.kill(Duration.ofSeconds(outageS));
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.endings()).containsExactly("time", "charge");
        assertThat(rig.cell.netChargeAh()).isCloseTo(1 - 20 / 3.0, within(0.005));
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.002));
        assertThat(rig.events(RunEvent.Gap.class)).singleElement().satisfies(gap -> {
            assertThat((gap.timeMicros() - gap.fromMicros()) / 1e6).isCloseTo(outageS, within(1.1));
            assertThat(gap.uncertainAh()).isGreaterThanOrEqualTo(20.0 * Math.min(outageS, 260) / 3600);
        });
        assertThat(rig.sampleTimesS()).isSorted();
    }

    @Test
    void aPowerCutIsToldFromAKillByTheCellsVoltage() throws IOException {
        rig.start(Rig.regime("Discharge at 10 A for 20 minutes"));
        rig.stepFor(100);
        rig.bench.link(0).open().write("HADI\n".getBytes(StandardCharsets.US_ASCII));

        rig.kill(Duration.ofMinutes(25));
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(rig.cell.netChargeAh()).isCloseTo(-10 / 3.0, within(0.005));
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.005));
    }

    @Test
    void aShortPulseNeverRunsTwice() {
        rig.start(Rig.regime("Rest for 2 seconds", "Discharge at 40 A for 300 ms", "Rest for 2 seconds"));
        rig.stepUntil(() -> rig.cell.currentA() < -39);

        rig.journal.crash();
        rig.kill(Duration.ofSeconds(5));

        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.netChargeAh() * 3600).isCloseTo(-12, within(0.01));
        assertThat(rig.events(RunEvent.StepStarted.class))
                .extracting(RunEvent.StepStarted::stepCount)
                .containsExactly(1, 2, 3);
    }

    @Test
    void anInterruptedToneStartsOver() {
        rig.start(Rig.regime("{sweep: {amplitude: 1 A, cycles: 3, frequencies: [1 Hz, 0.1 Hz]}}"));
        rig.stepFor(20);

        rig.kill(Duration.ofSeconds(3));
        rig.runToEnd();

        List<RunEvent.Excited> tones = rig.events(RunEvent.Excited.class);
        assertThat(tones).hasSize(2);
        assertThat(tones.get(1).fromMicros())
                .isGreaterThan(rig.events(RunEvent.Gap.class).get(0).timeMicros());
    }

    @Test
    void anOutageCountsAsRest() {
        rig.start(Rig.regime("Rest for 30 minutes"));
        rig.stepFor(60);

        rig.kill(Duration.ofMinutes(20));

        assertThat(rig.runToEnd().timeMicros() / 1e6).isCloseTo(1800, within(1.0));
    }

    @Test
    void aLongOutageWaitsForAPerson() {
        rig.start(Rig.regime("Discharge at 10 A for 20 minutes"));
        rig.stepFor(100);

        rig.kill(Duration.ofMinutes(31));
        rig.stepTimes(20);

        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        assertThat(rig.lastState().reason()).contains("31 minutes");
        assertThat(rig.send(Command.Kind.RESUME).reason()).isEmpty();
        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
    }

    @Test
    void aClockThatWentBackWaitsForAPerson() {
        rig.start(Rig.regime("Discharge at 10 A for 20 minutes"));
        rig.stepFor(100);
        rig.bench.setNow(Instant.EPOCH.minusSeconds(3600));

        rig.kill(Duration.ofSeconds(1));
        rig.stepTimes(20);

        assertThat(rig.agent.status().reason()).contains("clock went back");
        assertThat(rig.bench.isOutputOn()).isFalse();
    }

    @Test
    void aPulledCablePausesAndTheRunGoesOnWhenItIsBack() {
        pullCable();
        assertThat(rig.lastState().state()).isEqualTo(RunState.PAUSED);
        assertThat(rig.agent.status().reason()).startsWith("ALARM");

        rig.bench.repair(0);

        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.netChargeAh()).isCloseTo(-10 / 3.0, within(0.005));
    }

    @Test
    void anotherCellIsNotResumedUntilAPersonOverrules() {
        pullCable();
        rig.cell.restore(SimulatedCells.nominal(Rig.NMC, 0.4).snapshot());
        rig.bench.repair(0);
        rig.stepTimes(20);

        assertThat(rig.agent.status().reason()).startsWith("another cell");
        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.send(Command.Kind.RESUME).accepted()).isTrue();
    }

    @Test
    void anotherUnitIsNotResumed() {
        pullCable();
        rig.linkOf = new SimulatedBench(rig.cell, 1, 8, Instant.EPOCH, Double.POSITIVE_INFINITY)::link;
        rig.stepTimes(20);

        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        assertThat(rig.agent.status().reason()).startsWith("another unit");
    }

    @Test
    void aFullJournalPausesTheRunUntilThereIsRoom() {
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(10);

        rig.journal.trouble = "the journal is full";
        rig.stepUntil(() -> rig.state() == ChannelStatus.State.PAUSED);
        rig.bench.advance(Duration.ofHours(10));
        rig.stepTimes(20);
        assertThat(rig.bench.isOutputOn()).isFalse();
        rig.journal.trouble = null;

        assertThat(rig.runToEnd().totals().dischargeAh() * 3600).isCloseTo(600, within(0.1));
        assertThat(rig.events(RunEvent.Gap.class)).isEmpty();
    }

    @Test
    void aRunOutlivesAnOrderlyShutdown() {
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(10);

        rig.agent.shutDown();
        assertThat(rig.bench.isOutputOn()).isFalse();
        rig.kill(Duration.ofMinutes(1));

        assertThat(rig.runToEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.netChargeAh() * 3600).isCloseTo(-600, within(0.1));
    }

    private void pullCable() {
        rig.start(Rig.regime("Discharge at 10 A for 20 minutes"));
        rig.stepFor(100);
        rig.bench.inject(0, UnitFault.UNPLUGGED);
        rig.stepTimes(5);
        rig.bench.advance(Duration.ofSeconds(30));
        rig.stepTimes(5);
    }

    @Test
    void aRemainderShorterThanASamplePeriodIsMeasured() {
        rig.start(Rig.regime("Discharge at 20 A for 20.6 seconds"));
        rig.stepFor(20);
        rig.send(Command.Kind.PAUSE);
        rig.send(Command.Kind.RESUME);

        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(rig.cell.netChargeAh() * 3600).isCloseTo(-412, within(0.5));
        assertThat(end.totals().netAh() * 3600).isCloseTo(rig.cell.netChargeAh() * 3600, within(0.1));
    }

    @Test
    void aProgramHaltedBeforeItsFirstSampleIsCounted() {
        rig.start(Rig.regime("Discharge at 20 A for 1 minute"));
        rig.stepFor(20);
        rig.send(Command.Kind.PAUSE);
        rig.send(Command.Kind.RESUME);
        rig.stepFor(0.6);

        rig.send(Command.Kind.STOP);

        assertThat(rig.lastState().totals().netAh() * 3600).isCloseTo(rig.cell.netChargeAh() * 3600, within(0.1));
    }
}
