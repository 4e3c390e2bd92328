package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Certificate;
import cellfarm.core.testing.Needs;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.MeterFault;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole agent on a simulated source-measure unit. */
class SourceMeterRunTest {
    private final Rig rig = rigOf("li-ion-800mah", 0.5);
    private final SourceMeterBench meter = rig.moveTo(Model.M2400);

    @ParameterizedTest
    @CsvSource({"li-ion-800mah, M2400", "lfp-2.3ah, M2420"})
    void theSameRegimeGivesTheSameCapacityOnBothDrivers(String type, Model model) {
        Needs.time();
        RegimeSource capacity = BuiltInRegimes.find("capacity").orElseThrow();
        Rig onMeter = rigOf(type, 0.8);
        SourceMeterBench unit = onMeter.moveTo(model);

        RunEvent.StateChanged byMeter = onMeter.run(capacity);
        RunEvent.StateChanged byAmplifier = rigOf(type, 0.8).run(capacity);

        System.out.printf(
                Locale.ROOT,
                "%s: %.5f Ah on the amplifier, %.5f Ah on the %s%n",
                type,
                byAmplifier.totals().dischargeAh(),
                byMeter.totals().dischargeAh(),
                model.number());
        assertThat(List.of(byMeter, byAmplifier))
                .extracting(RunEvent.StateChanged::state)
                .containsOnly(RunState.FINISHED);
        assertThat(byMeter.totals().dischargeAh())
                .isCloseTo(byAmplifier.totals().dischargeAh(), withinPercentage(0.5));
        assertThat(byMeter.totals().netAh()).isCloseTo(onMeter.cell.netChargeAh(), withinPercentage(0.05));
        assertThat(onMeter.events(RunEvent.Gap.class)).isEmpty();
        assertThat(unit.relayClosings())
                .as("to connect, to look before the start, and for the run")
                .isEqualTo(3);
    }

    @Test
    void theCellDoesNotDrainOnceTheOutputIsOff() {
        rig.run("Discharge at 0.8 A for 1 minute");
        double chargeAh = rig.cell.netChargeAh();

        meter.advance(Duration.ofDays(365));

        assertThat(meter.isOutputOn()).isFalse();
        assertThat(rig.cell.netChargeAh()).isEqualTo(chargeAh);
    }

    @Test
    void itCyclesTheTwelveVoltBattery() {
        Rig battery = rigOf("vrla-65ah", 0.9);
        battery.moveTo(Model.M2420);

        RunEvent.StateChanged end = battery.run(
                "Discharge at 3 A until 12.55 V",
                "Rest for 5 minutes",
                "Charge at 3 A until 13.5 V",
                "Hold at 13.5 V limited to 3 A for 20 minutes");

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(battery.endings()).containsExactly("voltage", "time", "voltage", "time");
        assertThat(battery.cell.voltagesSeenV().max()).isCloseTo(13.5, within(0.012));
        assertThat(end.totals().netAh()).isCloseTo(battery.cell.netChargeAh(), within(0.002));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Discharge at 2 W for 5 minutes",
                "Discharge at 10 Ohm for 5 minutes",
                "Hold at 3.78 V for 5 minutes",
                "Charge at 0.4 A until 3.5 V",
                "Discharge at 1 A until 4.0 V",
                "Discharge at 1 A until 2.75 V",
                "Charge at 0.8 A until 4.25 V",
                "Charge at 0.4 A until 55 % SoC"
            })
    void otherStepsFinishAndAreCounted(String step) {
        RunEvent.StateChanged end = rig.run(step);

        assertThat(end.reason()).isEmpty();
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "Discharge at 1.5 A for 1 minute, 1.05",
        "Charge at 0.4 A for 1 hour or until 40 °C, no sensor",
        "Sweep from 10 Hz to 1 Hz at 0.1 A, Hz"
    })
    void whatItCannotDoIsRefused(String step, String why) {
        assertThat(rig.start(Rig.regime(step)).reason()).contains(why);
    }

    @ParameterizedTest
    @CsvSource({
        "INTERLOCK_OPEN, 802|803",
        "OVERHEATED, 803",
        "OPEN_POWER_LEAD, does not follow",
        "OPEN_SENSE_LEAD, under-voltage",
        "FROZEN, same reading",
        "SILENT, does not answer"
    })
    void aFaultTripsTheRunAndOpensTheRelay(MeterFault fault, String reason) {
        rig.start(Rig.regime("Charge at 0.4 A until 4.2 V"));
        rig.stepFor(20);

        meter.inject(fault);
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.TRIPPED);
        assertThat(end.reason()).containsPattern(reason);
        assertThat(rig.cell.timeS()).isLessThan(33);
        assertThat(meter.isOutputOn()).isFalse();
    }

    @Test
    void aUnitThatRestartsTripsTheRunAndIsMadeSafeAgain() {
        rig.start(Rig.regime("Charge at 0.4 A until 4.2 V"));
        rig.stepFor(20);

        meter.restart();

        assertThat(rig.runToEnd().reason()).contains("803").doesNotContain("ALARM");
        meter.advance(Duration.ofHours(1));
        assertThat(rig.cell.currentA()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"Charge at 0.4 A until 4.1 V, 4.11", "Discharge at 0.8 A until 3.3 V, 3.29"})
    void withTheAgentDeadTheCellIsHeldJustPastTheStepsEnding(String step, double heldV) {
        rig.start(Rig.regime(step));
        rig.stepFor(20);

        meter.advance(Duration.ofDays(2));

        assertThat(meter.isOutputOn()).isTrue();
        assertThat(rig.cell.voltageV()).isCloseTo(heldV, within(0.003));
        rig.restartAgent();
        assertThat(meter.isOutputOn()).isFalse();
        assertThat(rig.state()).isEqualTo(ChannelStatus.State.PAUSED);
        assertThat(rig.events(RunEvent.Gap.class).get(0).uncertainAh()).isGreaterThan(Math.abs(rig.cell.netChargeAh()));
    }

    @Test
    void aKilledAgentCountsWhatFlowedPastItsLeaseAndCarriesOn() {
        rig.start(Rig.regime("Discharge at 0.4 A for 30 minutes"));
        rig.stepFor(700);

        meter.advance(Duration.ofMinutes(5));
        rig.restartAgent();
        RunEvent.StateChanged end = rig.runToEnd();

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(rig.cell.netChargeAh()).isCloseTo(-0.2, within(0.001));
        assertThat(end.totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.0005));
    }

    @Test
    void anOutageWithTheOutputOffCountsNothing() {
        rig.start(Rig.regime("Discharge at 0.4 A for 30 minutes"));
        rig.stepFor(100);

        meter.restart();
        meter.advance(Duration.ofMinutes(20));
        rig.restartAgent();

        assertThat(rig.runToEnd().totals().netAh()).isCloseTo(rig.cell.netChargeAh(), within(0.0005));
        assertThat(rig.cell.netChargeAh()).isCloseTo(-0.2, within(0.001));
    }

    @Test
    void muchUnwatchedChargeWaitsForAPerson() {
        rig.start(Rig.regime("Discharge at 0.8 A until 3.0 V"));
        rig.stepFor(20);

        meter.advance(Duration.ofMinutes(10));
        rig.restartAgent();
        rig.stepTimes(5);

        assertThat(rig.agent.status().reason()).contains("stayed on unwatched", "0.13");
    }

    @Test
    void aPulledCableAlarmsForAsLongAsItIsOut() {
        rig.start(Rig.regime("Discharge at 0.8 A until 3.0 V"));
        rig.stepFor(20);

        meter.inject(MeterFault.UNPLUGGED);
        rig.stepTimes(3);
        meter.advance(Duration.ofDays(1));
        rig.stepTimes(1);

        assertThat(rig.agent.status().reason()).startsWith("ALARM");
    }

    @Test
    void aRunNamesItsCalibrationAndOneOfAnotherUnitIsRefused() {
        rig.certificates = List.of(certificate(1, "999"));
        rig.restartAgent();
        assertThat(rig.start(Rig.regime("Rest for 1 minute")).reason()).contains("was made on the unit '999'");

        rig.certificates = List.of(certificate(2, "1000007"));
        rig.restartAgent();
        rig.start(Rig.regime("Rest for 1 minute"));
        rig.send(Command.Kind.PAUSE);
        rig.certificates = List.of(certificate(3, "1000007"));
        rig.restartAgent();
        rig.send(Command.Kind.RESUME);

        assertThat(rig.events(RunEvent.Started.class).get(0).certificates()).containsExactly(certificate(2, "1000007"));
        assertThat(rig.lastState().certificates()).containsExactly(certificate(3, "1000007"));
    }

    private static Certificate certificate(int version, String serialNumber) {
        return new Certificate(
                "ch01",
                1,
                version,
                KeithleyDriver.NAME,
                serialNumber,
                Instant.EPOCH,
                Instant.EPOCH,
                "meter",
                1,
                0,
                1,
                0,
                List.of());
    }

    private static Rig rigOf(String type, double soc) {
        return new Rig(SimulatedCells.nominal(CellTypes.builtIn(type).orElseThrow(), soc));
    }
}
