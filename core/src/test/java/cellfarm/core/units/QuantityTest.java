package cellfarm.core.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4150 mV | 4.15 | VOLTAGE
            4,15v | 4.15 | VOLTAGE
            500 MA | 0.5 | CURRENT
            −2 µA | -2e-6 | CURRENT
            2 μA | 2e-6 | CURRENT
            2uA | 2e-6 | CURRENT
            C/20 | 0.05 | C_RATE
            3c / 4 | 0.75 | C_RATE
            1/4 C | 0.25 | C_RATE
            0,075C | 0.075 | C_RATE
            3 mΩ | 0.003 | RESISTANCE
            1.5e3 mAh | 1.5 | CHARGE
            1 kWh | 1000 | ENERGY
            1,000.5 W | 1000.5 | POWER
            1.000,5 W | 1000.5 | POWER
            1 010 Hz | 1010 | FREQUENCY
            5 ms | 0.005 | TIME
            1 h 30 min | 5400 | TIME
            1 hour and 30 minutes | 5400 | TIME
            2 Days | 172800 | TIME
            45 degC | 45 | TEMPERATURE
            -30 °C | -30 | TEMPERATURE
            298.15 K | 25 | TEMPERATURE
            50% | 0.5 | SHARE
            """)
    void readsWhatPeopleWrite(String text, double value, Dimension dimension) {
        assertThat(Quantity.parse(text)).isEqualTo(new Quantity(value, dimension));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,010 Hz | Write 1010 or 1.010
            1 MHz | mega or milli
            4.2 | no unit
            4.2.1 V | not a number
            1 2 A | not a number
            4 V 2 V | not a number with a unit
            1 h -5 min | not a number with a unit
            3 parsecs | not a known unit
            C/0 | zero
            1e999 A | too large
            NaN A | not a number
            """)
    void explainsWhatItRefuses(String text, String message) {
        assertThatThrownBy(() -> Quantity.parse(text))
                .isInstanceOf(BadQuantityException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theWantedDimensionDecides() {
        assertThat(Quantity.parse("45 C", Dimension.TEMPERATURE).value()).isEqualTo(45);
        assertThatThrownBy(() -> Quantity.parse("4 V", Dimension.CURRENT)).hasMessageContaining("is a voltage");
    }

    @Property(seed = "1", tries = 300)
    void readsBackWhatItPrints(
            @ForAll @IntRange(min = -9_999_999, max = 9_999_999) int thousandths, @ForAll Dimension dimension) {
        Quantity quantity = new Quantity(thousandths / 1000.0, dimension);
        assertThat(Quantity.parse(quantity.toString())).isEqualTo(quantity);
    }

    @Property(seed = "2", tries = 300)
    void aDecimalCommaIsNeverMisread(
            @ForAll @IntRange(max = 9_999_999) int digits, @ForAll @IntRange(min = 1, max = 5) int decimals) {
        BigDecimal number = BigDecimal.valueOf(digits, decimals);
        try {
            assertThat(Numbers.parse(number.toPlainString().replace('.', ','))).isEqualTo(number.doubleValue());
        } catch (BadQuantityException e) {
            assertThat(decimals).isEqualTo(3);
        }
    }

    @Property(seed = "3")
    void anyTextGivesAValueOrAMessage(
            @ForAll @StringLength(max = 8) @Chars({'0', '1', '9', '.', ',', ' ', '-', 'e', 'C', '/', 'm', 'h'})
                    String text) {
        try {
            assertThat(Quantity.parse(text).value()).isFinite();
        } catch (BadQuantityException e) {
            assertThat(e.getMessage()).endsWith(".");
        }
    }
}
