package cellfarm.core.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.BundledFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellTypesTest {
    private static final String NMC = BundledFiles.yaml(CellTypes.class, "nmc-20ah");

    @Test
    void builtInTypesReadUnderTheirOwnNames() {
        for (String name : CellTypes.builtInNames()) {
            assertThat(CellTypes.builtIn(name).map(CellType::name)).contains(name);
        }
        assertThat(CellTypes.builtIn("nmc")).isEmpty();
    }

    @Test
    void ratesBecomeAmperes() {
        CellType cell = CellTypes.parse("f", NMC);
        assertThat(cell.chargeEndCurrentA()).isEqualTo(1);
        assertThat(cell.limits()).isEqualTo(new Limits(2.5, 4.2, 20, 100, 20, 200, 10, -30, 55, 0, 40));
        assertThat(cell.ocv().voltageAtV(0.62)).isCloseTo(3.8, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            charge_voltage: 4.15 V | charge_voltage: 4.3 V | must not be above max_voltage
            capacity: 20 Ah | capacity: 20 | has no unit
            capacity: 20 Ah | capacity: -20 Ah | must be above 0 Ah
            3.5 mOhm | 3.5 Ohm | Check its unit
            62 %: 3.80 V | 62 %: 3.60 V | must rise
            100 %: | 99 %: | from 0 % to 100 %
            lithium-ion | lithium ion | Did you mean 'lithium-ion'?
            max_voltage: | max_volatge: | Did you mean 'max_voltage'?
            pulse_time: 10 s | '' | needs a value for 'pulse_time'
            10C | 2C | at least max_discharge_current
            """)
    void refusesFiguresThatAreWrongOrDisagree(String right, String wrong, String message) {
        assertThatThrownBy(() -> CellTypes.parse("f", NMC.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("f, line ", message);
    }
}
