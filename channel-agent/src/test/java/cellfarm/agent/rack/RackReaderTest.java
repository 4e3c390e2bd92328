package cellfarm.agent.rack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.agent.amplifier.AmplifierDriver;
import cellfarm.agent.amplifier.Assumptions;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.core.sample.Calibration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RackReaderTest {
    private static final String RACK = """
            agent: bench-a
            protocol: {line_ending: crlf, heat_sink_limit: 70 °C}
            channels:
              - name: ch01
                port: /dev/ttyACM0
                cell: {id: 007, type: nmc-20ah}
                sensors: 2
                calibration: {current_gain: 1.002, voltage_offset: -150 µV}
              - name: ch02
                port: tcp://127.0.0.1:5002
                protocol: {baud: 115200}
            """;

    @Test
    void readsChannelsWithTheirCalibrationAndAssumptions() {
        Rack rack = RackReader.read("rack.yaml", RACK);

        Rack.Channel first = rack.channels().get(0);
        assertThat(first.cell()).isEqualTo(new Hello.Cell("007", "nmc-20ah"));
        Calibration calibration = first.units().get(0).calibration();
        assertThat(calibration.current().toUnits(8_388_607)).isCloseTo(50.1, within(1e-9));
        assertThat(calibration.voltage().toUnits(8_388_607)).isCloseTo(5.59985, within(1e-9));
        assertThat(calibration.fittedSensors()).isEqualTo(0b10011);
        Assumptions second =
                ((AmplifierDriver) rack.channels().get(1).units().get(0).driver()).assumptions();
        assertThat(List.of(second.baud(), second.lineEnding(), second.heatSinkLimitC()))
                .isEqualTo(List.of(115_200, "\r\n", 70.0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "port: tcp://127.0.0.1:5002 | port: /dev/ttyACM0 | line 10: The port /dev/ttyACM0 is already used on line 5",
                "name: ch02 | name: CH01 | line 9: The channel name 'ch01' is already used",
                "name: ch02 | name: ../x | line 9: '../x' cannot be a name",
                "sensors: 2 | sensor: 2 | line 7: Unknown key 'sensor'. Did you mean 'sensors'?",
                "sensors: 2 | sensors: 0 | line 7:",
                "1.002 | 1002 | line 8: '1002' is too large a correction",
                "baud | bauds | line 11: Unknown key 'bauds'"
            })
    void namesTheLineAndCauseOfAMistake(String right, String wrong, String message) {
        assertThatThrownBy(() -> RackReader.read("rack.yaml", RACK.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("rack.yaml, " + message);
    }

    @Property(seed = "1")
    void aDamagedFileIsReadOrRefusedWithItsName(
            @ForAll @IntRange(max = 280) int at, @ForAll @IntRange(min = 9, max = 126) int character) {
        StringBuilder damaged = new StringBuilder(RACK);
        damaged.setCharAt(at % RACK.length(), (char) character);
        try {
            assertThat(RackReader.read("rack.yaml", damaged.toString()).channels())
                    .isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("rack.yaml");
        }
    }

    @Test
    void readsAGroupWithACalibrationForEachUnit() {
        String group = "channels:\n- name: g\n  units: [/dev/a, {port: /dev/b, calibration: {current_gain: 1.01}}]\n";
        List<Rack.Unit> units =
                RackReader.read("rack.yaml", group).channels().get(0).units();
        assertThat(units).extracting(Rack.Unit::port).containsExactly("/dev/a", "/dev/b");
        assertThat(units.get(1).calibration().current().toUnits(8_388_607)).isCloseTo(50.5, within(1e-9));
        assertThatThrownBy(() -> RackReader.read("rack.yaml", group.replace("/dev/b", "/dev/a")))
                .hasMessageContaining("already used");
    }

    @Test
    void aSourceMeasureUnitHasItsOwnProtocolAndLimits() {
        Rack rack = RackReader.read("rack.yaml", """
                protocol: {baud: 115200}
                channels:
                  - {name: a, port: p, driver: Keithley-2400, model: 2420, protocol: {baud: 9600, terminals: rear}}
                """);

        assertThat(rack.channels().get(0).units().get(0).driver())
                .isEqualTo(new KeithleyDriver(Model.M2420, 9600, "\r", 3, true));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        port: p, model: 2420 | add 'driver: keithley-2400'
        port: p, driver: keithley | keithley-2400
        port: p, driver: keithley-2400, model: 2450 | cannot be '2450'
        port: p, driver: keithley-2400, sensors: 1 | no temperature sensors
        units: [p, q], driver: keithley-2400 | cannot be put in parallel
        port: p, driver: keithley-2400, protocol: {sample_rate: 1 kHz} | from 0.5 to 20 Hz
        port: p, driver: keithley-2400, protocol: {slew_rate: 1} | Unknown key 'slew_rate'
        """)
    void whatADriverLacksIsRefused(String keys, String told) {
        assertThatThrownBy(() -> RackReader.read("rack.yaml", "channels: [{name: a, " + keys + "}]"))
                .hasMessageContaining(told);
    }
}
