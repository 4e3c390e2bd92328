package cellfarm.simulator.sourcemeter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.ByteLink;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceMeterBenchTest {
    private final SimulatedCell cell =
            SimulatedCells.nominal(CellTypes.builtIn("li-ion-800mah").orElseThrow(), 0.5);
    private final SourceMeterBench bench = new SourceMeterBench(cell, "2400", 1, Instant.EPOCH);

    @ParameterizedTest
    @CsvSource({
        ":SENS:CURR:PROT 1, -0.12",
        ":SOUR:FUNC CURR, -0.39",
        ":SENS:CURR:PROT 1;:OUTP:SMOD HIMP;*RST, -0.000011"
    })
    void theDefaultOutputOffStateDrainsTheCell(String commands, double atLeastAh) throws IOException {
        ask(commands);

        bench.advance(Duration.ofDays(1));

        assertThat(bench.isOutputOn()).isFalse();
        assertThat(cell.netChargeAh()).isLessThan(0.99 * atLeastAh);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        :READ? | +803
        :SOUR:VOLTS 1 | -113
        :SOUR:VOLTA 1 | -113
        :SOUR:VOLT | -109
        :SOUR:VOLT one | -104
        :SOUR:CURR 1.06 | -222
        :SOUR:VOLT:RANG 2;:SOUR:VOLT 3 | -222
        :OUTP:SMOD OPEN | -224
        *IDN? 1 | -108
        :SENS:CURR:RANG 1 | +824
        :SENS:CURR:PROT 1;RANG 1;PROT 1E-4 | +822
        :SOUR:FUNC CURR;:SENS:CURR:RANG 1E-5 | +823
        :SOUR:VOLT:RANG 200;:SENS:CURR:PROT 1 | +826
        :FORM:DATA SREAL | +701
        :source1:voltage:level:immediate:amplitude 4.2;:curr:prot 1e-3 | 0
        """)
    void itRejectsWhatTheInstrumentWould(String message, String code) throws IOException {
        assertThat(ask(message + "\r:SYST:ERR?")).startsWith(code + ",");
    }

    @Test
    void anErrorSkipsTheRestOfItsMessageAndTheQueueHoldsTen() throws IOException {
        assertThat(ask(":SOUR:VOLT 1;:NONSENSE;:SOUR:VOLT 2\r:SOUR:VOLT?")).isEqualTo("+1.000000E+00");
        assertThat(ask(":NONSENSE\r".repeat(20) + ":SYST:ERR?\r".repeat(11)).split("\r", -1))
                .hasSize(11)
                .endsWith("-350,\"Queue overflow\"", "0,\"No error\"");
    }

    @Test
    void twoWiresAddTheLeadsAndChangingTheSenseSwitchesOff() throws IOException {
        String[] fields = ask(":SENS:FUNC \"VOLT\";:SOUR:VOLT:RANG 20;:SENS:CURR:PROT 0.5;:OUTP ON;:READ?")
                .split(",", -1);

        assertThat(fields).hasSize(5).contains("+9.910000E+37");
        assertThat(Double.parseDouble(fields[0])).isCloseTo(cell.voltageV() - 0.025, within(0.003));
        assertThat(ask(":SYST:RSEN ON;:OUTP?")).isEqualTo("0");
    }

    @Property(tries = 300, seed = "1")
    void numbersHaveSevenDigits(
            @ForAll @IntRange(min = -12, max = 30) int exponent,
            @ForAll @IntRange(min = -100_000_000, max = 100_000_000) int digits) {
        double value = digits / 1e7 * Math.pow(10, exponent);

        assertThat(Analogue.text(value)).matches("[+-]\\d\\.\\d{6}E[+-]\\d\\d");
        assertThat(Double.parseDouble(Analogue.text(value))).isCloseTo(value, within(1e-6 * Math.abs(value)));
    }

    private String ask(String message) throws IOException {
        try (ByteLink link = bench.open()) {
            link.write((message + "\r").getBytes(StandardCharsets.US_ASCII));
            byte[] answer = new byte[4096];
            return new String(answer, 0, link.read(answer, 0), StandardCharsets.US_ASCII).strip();
        }
    }
}
