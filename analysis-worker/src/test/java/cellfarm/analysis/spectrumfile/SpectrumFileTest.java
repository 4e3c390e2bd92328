package cellfarm.analysis.spectrumfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.core.input.BadInputException;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumFileTest {
    @TempDir
    Path folder;

    private SpectrumFile read(String text) throws IOException {
        return SpectrumFile.read(Files.writeString(folder.resolve("z.txt"), text.replace('~', '\n')));
    }

    @Test
    void readsEveryAnalysersExport() throws IOException {
        List<String> lines = Files.readAllLines(Needs.reference("analysers/expected.csv"));
        assertThat(lines).hasSizeGreaterThan(10);
        for (String line : lines.subList(1, lines.size())) {
            String[] row = line.split(",", -1);
            Path file = Needs.reference("analysers/" + row[0]);
            if (!row[9].isEmpty()) {
                assertThatThrownBy(() -> SpectrumFile.read(file)).hasMessageContaining(row[9]);
                continue;
            }
            List<SpectrumPoint> points =
                    SpectrumFile.read(file).spectra().get(0).spectrum().points();
            assertThat(points).as(row[0]).hasSize(Integer.parseInt(row[2]));
            double[] ends = Stream.of(points.get(0), points.get(points.size() - 1))
                    .flatMapToDouble(point -> DoubleStream.of(point.frequencyHz(), point.realOhm(), point.imagOhm()))
                    .toArray();
            assertThat(ends)
                    .as(row[0])
                    .containsExactly(
                            Stream.of(row)
                                    .skip(3)
                                    .limit(6)
                                    .mapToDouble(Double::parseDouble)
                                    .toArray(),
                            within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Frequency / Hz,Real Impedance / ohm,Imaginary Impedance / ohm~1000,0.003,0~1,0.004,-0.003",
                "\ufeffCell 7, fresh~~f [kHz];Re Z [mΩ];-Im Z [mΩ]\r~1;3;0\r~~0,001;4;3\r~",
                "Freq (Hz)\t|Z| (mOhm)\tPhase (deg)~1000\t3\t0~1\t5\t-36.8698976458",
                "freq Zreal Zimag~Hz ohm ohm~1e3 3e-3 0~1 4e-3 -3e-3",
                "Z1 /ohm\tZ2 /ohm\tfreq. /Hz~0.003\t0\t1000~0.004\t-0.003\t1",
                "Test Frequency（Hz）,z_real_ohm,z_imag_neg_ohm~1000,0.003,0~1,0.004,0.003",
                "1000,0.003,0~1,0.004,-0.003"
            })
    void aTableInAnyDressGivesTheSamePoints(String text) throws IOException {
        List<SpectrumPoint> points = read(text).spectra().get(0).spectrum().points();
        assertThat(points.stream()
                        .flatMapToDouble(
                                point -> DoubleStream.of(point.frequencyHz(), point.realOhm(), point.imagOhm()))
                        .toArray())
                .containsExactly(new double[] {1000, 0.003, 0, 1, 0.004, -0.003}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "f/Hz,Re/Ohm,Im/Ohm~1000,3,0.1~100,3.5,1~10,4,2~1,6,3 # sign of the imaginary part is in doubt",
                "f/Hz,Re/MOhm,Im/MOhm~1,3,-1 # mega or milli",
                "f/Hz,|Z|/Ohm,Phase~1,3,-1 # names no unit",
                "f/Hz,|Z|/Ohm,Phase/rad~1,3,-45 # more than a whole turn",
                "f/Hz,Re/Ohm,Im/Ohm~10,3,-1~1,x,-1 # line 3"
            })
    void whatIsAmbiguousGetsAMessage(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
