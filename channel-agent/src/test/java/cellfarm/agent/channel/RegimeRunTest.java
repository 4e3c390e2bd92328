package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.simulator.bench.UnitFault;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegimeRunTest {
    @Test
    void checkUpMeasuresTheTrueCapacityAndEndsHalfFull() {
        Rig rig = new Rig(0.3);

        RunEvent.StateChanged end = rig.run(BuiltInRegimes.find("check-up").orElseThrow());

        assertThat(end.state()).as(end.reason()).isEqualTo(RunState.FINISHED);
        assertThat(rig.events(RunEvent.StepEnded.class))
                .extracting(RunEvent.StepEnded::endedBy)
                .containsExactly("voltage", "current", "time", "voltage", "time", "soc", "time", "complete");
        assertThat(rig.events(RunEvent.StepEnded.class).get(3).totals().dischargeAh())
                .isCloseTo(rig.cell.trueCapacityAh(), withinPercentage(0.2));
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.005));
        assertThat(rig.cell.soc()).isCloseTo(0.5, within(0.01));
        assertThat(rig.cell.voltagesSeenV().max()).isLessThan(4.152);
        assertThat(rig.events(RunEvent.Excited.class)).hasSizeGreaterThanOrEqualTo(10);
        assertThat(rig.events(RunEvent.Gap.class)).isEmpty();
        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.sampleTimesS()).isSorted();
        assertThat(rig.journal.records)
                .extracting(RunRecord::sequence)
                .containsExactlyElementsOf(LongStream.rangeClosed(1, rig.journal.records.size())
                        .boxed()
                        .toList());
    }

    @Test
    void nestedRepeatsRunEveryStepInOrder() {
        Rig rig = new Rig(0.5);

        rig.run(
                "Rest for 1 second",
                "{repeat: 2, steps: [Charge at 1 A for 2 seconds, {repeat: 2, steps: [Discharge at 2 A for 250 ms]}]}");

        assertThat(rig.events(RunEvent.StepStarted.class))
                .extracting(started -> started.stepType().name())
                .containsExactly(
                        "REST",
                        "CC_CHARGE",
                        "CC_DISCHARGE",
                        "CC_DISCHARGE",
                        "CC_CHARGE",
                        "CC_DISCHARGE",
                        "CC_DISCHARGE");
        assertThat(rig.lastState().totals().chargeAh() * 3600).isCloseTo(4, within(0.005));
        assertThat(rig.lastState().totals().dischargeAh() * 3600).isCloseTo(2, within(0.005));
        assertThat(rig.lastState().timeMicros() / 1e6).isCloseTo(6, within(0.01));
    }

    @Test
    void thinningKeepsBothEndsOfAStepAndAllOfItsCharge() {
        Rig rig = new Rig(0.5);

        RunEvent.StateChanged end = rig.run("Discharge at 1 A for 10 minutes (100 seconds period)");

        assertThat(rig.sampleTimesS()).hasSize(7).startsWith(0.001).endsWith(600.0);
        assertThat(end.totals().dischargeAh()).isCloseTo(1 / 6.0, withinPercentage(0.01));
    }

    @Test
    void aHoldBelowTheCellsVoltageDischarges() {
        Rig rig = new Rig(0.7);

        RunEvent.StateChanged end = rig.run("Hold at 3.75 V until C/50");

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.events(RunEvent.StepEnded.class).get(0).currentA()).isBetween(-0.4, -0.39);
        assertThat(rig.events(RunEvent.StepEnded.class).get(0).voltageV()).isCloseTo(3.75, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({
        "GARBLE_NEXT_LINE, 0.05",
        "GARBLE_NEXT_LINE, 20",
        "DROP_NEXT_LINE, 0.05",
        "DROP_NEXT_LINE, 20",
        "DROP_NEXT_LINE, 58"
    })
    void aDamagedOrMissingLineIsAGapAndShiftsNoLaterSample(UnitFault fault, double atS) {
        Rig rig = new Rig(0.5);
        rig.start(Rig.regime("Discharge at 10 A for 60 seconds"));
        rig.stepFor(atS);

        rig.bench.inject(0, fault);
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.events(RunEvent.Gap.class))
                .singleElement()
                .extracting(gap -> gap.timeMicros() - gap.fromMicros())
                .isEqualTo(atS < 1 ? 1_000L : 1_000_000L);
        assertThat(end.timeMicros()).isEqualTo(60_000_000);
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), withinPercentage(0.01));
    }

    @Test
    void aRepeatedStartRunsOnceAndAStaleOneNever() {
        Rig rig = new Rig(0.5);
        RegimeSource regime = Rig.regime("Rest for 1 second");
        rig.runId = 4;
        rig.run(regime);
        int records = rig.journal.records.size();
        rig.restartAgent();

        Reply repeated =
                rig.send(new Command(1, Command.Kind.START, 5, new Assignment(5, 5, "cell", Rig.NMC, regime, null)));
        Reply stale =
                rig.send(new Command(2, Command.Kind.START, 3, new Assignment(3, 3, "cell", Rig.NMC, regime, null)));

        assertThat(repeated.accepted()).isTrue();
        assertThat(stale.accepted()).isFalse();
        assertThat(rig.journal.records).hasSize(records);
    }

    @Test
    void aStopThatOvertakesItsStartStillWins() {
        Rig rig = new Rig(0.5);

        assertThat(rig.send(new Command(1, Command.Kind.STOP, 1, null)).accepted())
                .isTrue();

        assertThat(rig.start(Rig.regime("Charge at 1 A for 1 second")).accepted())
                .isFalse();
        assertThat(rig.journal.records).isEmpty();
    }

    @Test
    void aStopBetweenSamplesCountsTheChargeUpToTheHalt() {
        Rig rig = new Rig(0.5);
        rig.start(Rig.regime("Discharge at 20 A until 3.0 V"));
        rig.stepFor(30.5);

        assertThat(rig.send(Command.Kind.STOP).accepted()).isTrue();

        assertThat(rig.bench.isOutputOn()).isFalse();
        assertThat(rig.lastState().state()).isEqualTo(RunState.STOPPED);
        assertThat(rig.lastState().totals().netAh()).isCloseTo(rig.cell.netChargeAh(), withinPercentage(0.02));
    }
}
