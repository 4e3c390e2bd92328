package cellfarm.analysis.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordFileTest {
    private static final List<List<Double>> SAMPLES = List.of(List.of(0.0, 3.5, -1.25), List.of(0.5, 3.75, 2.0));

    private static List<List<Double>> read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<List<Double>> read(byte[] bytes) throws IOException {
        Path file = Files.write(Files.createTempFile("record", ".csv"), bytes);
        try {
            List<List<Double>> samples = new ArrayList<>();
            RecordFile.open(file)
                    .forEach((timeS, voltageV, currentA) -> samples.add(List.of(timeS, voltageV, currentA)));
            return samples;
        } finally {
            Files.delete(file);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Test Time / s,Voltage / V,Current / A\n0,3.5,-1.25\n0.5,3.75,2\n",
                "test_time_second,voltage_volt,current_ampere\r0,3.5,-1.25\r0.5,3.75,2",
                "I (mA);time [ms];U/mV\n-1250;0;3500\n2000;500;3750\n",
                "Cell 7, second try\n\nTime\tVoltage\tCurrent\ns\tV\tA\n0\t3,5\t−1,25\n\n# paused\n0,5\t3,75\t2\n",
                "Test Time / s   Voltage / V   Current / A\n  0   3.5  -1.25\n 5e-1  3.75  +2\n",
                "Step Time / s,T / degC,Current Range,Test Time / s,Voltage / V,Current / A\n9,25,1,0,3.5,-1.25\n0,25,1,0.5,3.75,2\n",
                "time_s,voltage_v,current_a\n\"0\",\"3,5\",\"-1,25\"\ntime_s,voltage_v,current_a\n\"0,5\",\"3,75\",\"2\"\n"
            })
    void readsTheUsualLayouts(String text) throws IOException {
        assertThat(read(text)).isEqualTo(SAMPLES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``|holds no table
            time_s,voltage_v~0,3.5|line 1: no current column
            time_s,voltage_v,Voltage / V,current_a~0,3,3,1|may be the voltage
            time_s,voltage_v,Current / furlong~0,3,1|line 1: unknown unit of current
            time_s,voltage_v,current_a~0,3.5,1~1,NaN,1|line 3: the voltage 'NaN' is not a number
            time_s,voltage_v,current_a~0,3.5,1~1,3.5|line 3: the current is missing
            time_s,voltage_v,current_a~0,3.5,1~1,1e99,1|line 3: the voltage '1e99' is too large
            time_s,voltage_v,current_a~#DIV/0!,3.5,1|line 2: the time '#DIV/0!' is not a number
            time_s,voltage_v,current_a~5,3.5,1~4,3.5,1|line 3: the time falls to '4'
            time_s,voltage_v,current_a~0,3.5,1~1,3,5,1|line 3: 4 values under 3 headings
            time_s;voltage_v;current_a~0;3.5;1~1;3,5;1|line 3: the voltage '3,5' is not a number like 3.75
            time_s,voltage_v,current_a~0,"3,512",1|may mark decimals or thousands
            """)
    void namesTheLineAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void saysWhenItAssumesAUnit(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("bare.csv"), "time_s,voltage_v,Current\n0,3.5,1\n");
        assertThat(RecordFile.open(file).warnings())
                .containsExactly("'Current' names no unit, and is read as 'Current / A'");
    }

    @Property(seed = "1", tries = 150)
    void readsBackAnyNumbersHoweverTheyAreSaved(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        String separator = List.of(",", ";", "\t", "|").get(random.nextInt(4));
        char mark = random.nextBoolean() ? '.' : ',';
        String quote = separator.charAt(0) == mark || random.nextBoolean() ? "\"" : "";
        String ending = List.of("\n", "\r\n", "\r", "\n\n").get(random.nextInt(4));
        Charset charset = List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                .get(random.nextInt(3));
        StringBuilder text = new StringBuilder("\ufeff")
                .append(String.join(separator, "Test Time / s", "Voltage / V", "Current / A"));
        List<List<Double>> samples = new ArrayList<>();
        for (int row = random.nextInt(30); row < 30; row++) {
            List<Double> sample = List.of(
                    row + random.nextDouble(),
                    random.nextDouble(5),
                    random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-9, 9)));
            samples.add(sample);
            text.append(ending)
                    .append(sample.stream()
                            .map(value -> quote + value.toString().replace('.', mark) + quote)
                            .collect(Collectors.joining(separator)));
        }
        assertThat(read(text.toString().getBytes(charset))).isEqualTo(samples);
    }

    @Property(seed = "2", tries = 400)
    void aDamagedFileGivesFiniteSamplesOrAMessage(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = "Test Time / s,Voltage / V,Current / A\n0,3.5,-1.25\n0.5,3.75,2\n1,3.7,2e-1\n"
                .getBytes(StandardCharsets.UTF_8);
        byte[] likely = "\"\n\r,;\t .-e#/(\0".getBytes(StandardCharsets.UTF_8);
        for (int change = random.nextInt(4); change >= 0; change--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
        }
        try {
            assertThat(read(bytes)).allMatch(sample -> sample.stream().allMatch(Double::isFinite));
        } catch (BadInputException e) {
            assertThat(e).hasMessageContaining(".csv");
        }
    }
}
