package cellfarm.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImpedanceCommandTest {
    @TempDir
    Path folder;

    private static List<String[]> rowsOf(String reference) throws IOException {
        return Files.readAllLines(Needs.reference(reference)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    /** Each row holds its frequency in column 1, and its real and imaginary parts from {@code realColumn}. */
    private static double worstError(Path record, List<String[]> rows, int realColumn) {
        String frequencies = rows.stream().map(row -> row[1]).collect(Collectors.joining(","));
        JsonNode points = Cli.run("analyze", "impedance", record, "--frequencies", frequencies, "--json")
                .json()
                .get("points");
        assertThat(points).hasSameSizeAs(rows);
        double worst = 0;
        for (int at = 0; at < rows.size(); at++) {
            String[] row = rows.get(at);
            JsonNode point = points.get(at);
            assertThat(point.get("frequency_hz").asDouble() / Double.parseDouble(row[1]))
                    .isBetween(0.999, 1.001);
            assertThat(point.get("sigma_ohm").asDouble()).isPositive();
            Complex expected =
                    new Complex(Double.parseDouble(row[realColumn]), Double.parseDouble(row[realColumn + 1]));
            Complex measured = new Complex(
                    point.get("real_ohm").asDouble(), point.get("imag_ohm").asDouble());
            worst = Math.max(worst, measured.divide(expected).subtract(1).abs());
        }
        return worst;
    }

    @Test
    void isWithinToleranceOnEveryReferenceRecord() throws IOException {
        Map<String, List<String[]>> records =
                rowsOf("records/expected.csv").stream().collect(Collectors.groupingBy(row -> row[0]));
        assertThat(records).hasSizeGreaterThanOrEqualTo(5);
        records.forEach((name, rows) -> assertThat(worstError(Needs.reference("records/" + name + ".bdf.csv"), rows, 2))
                .as(name)
                .isLessThan(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[4]))
                        .min()
                        .orElseThrow()));
    }

    @Test
    void findsEveryReferenceFrequencyUnasked() throws IOException {
        Map<String, JsonNode> found = new HashMap<>();
        for (String[] row : rowsOf("records/expected.csv")) {
            JsonNode points = found.computeIfAbsent(
                    row[0],
                    name -> Cli.run("analyze", "impedance", Needs.reference("records/" + name + ".bdf.csv"), "--json")
                            .json()
                            .get("points"));
            Complex expected = new Complex(Double.parseDouble(row[2]), Double.parseDouble(row[3]));
            assertThat(points)
                    .filteredOn(point ->
                            Math.abs(point.get("frequency_hz").asDouble() / Double.parseDouble(row[1]) - 1) < 1e-3)
                    .as("%s at %s Hz", row[0], row[1])
                    .singleElement()
                    .matches(point -> new Complex(
                                            point.get("real_ohm").asDouble(),
                                            point.get("imag_ohm").asDouble())
                                    .divide(expected)
                                    .subtract(1)
                                    .abs()
                            < Double.parseDouble(row[4]));
        }
    }

    @Test
    void takesOffWhatAShuntShowsOfTheLeads() throws IOException {
        Path shunt = Files.move(resistor(0.012), folder.resolve("shunt.csv"));
        JsonNode result = Cli.run(
                        "analyze",
                        "impedance",
                        resistor(0.05),
                        "--shunt",
                        shunt,
                        "--shunt-resistance",
                        "10 mOhm",
                        "--json")
                .json();
        assertThat(result.at("/points/0/real_ohm").asDouble()).isBetween(0.04799, 0.04801);
        assertThat(Cli.run("analyze", "impedance", resistor(0.05), "--shunt", shunt)
                        .err())
                .contains("give both");
    }

    @Test
    void agreesWithASecondCalculationOnAMeasuredRecord() throws IOException {
        Path record = Needs.reference("measured-records/warwick-pulse-multisine.csv");
        assertThat(worstError(record, rowsOf("measured-records/warwick-pulse-multisine-dft.csv"), 3))
                .isLessThan(0.02);
    }

    /** A 2 Hz sine through a resistor. */
    private Path resistor(double resistanceOhm) throws IOException {
        StringBuilder text = new StringBuilder("Test Time / s,Voltage / V,Current / A\n");
        for (int row = 0; row < 500; row++) {
            double currentA = Math.sin(4 * Math.PI * row / 100);
            text.append(String.format(
                    Locale.ROOT, "%.2f,%.7f,%.7f%n", row / 100.0, 3.7 + resistanceOhm * currentA, currentA));
        }
        return Files.writeString(folder.resolve("resistor.csv"), text);
    }

    @Test
    void findsTheToneAndPrintsATable() throws IOException {
        Cli result = Cli.run("analyze", "impedance", resistor(0.05));
        assertThat(result.status()).isZero();
        assertThat(result.out()).contains("Real / mΩ").containsPattern("\\s2\\s+50\\.000\\s");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void warnsOfAReversedSign() throws IOException {
        assertThat(Cli.run("analyze", "impedance", resistor(-0.05), "--json")
                        .json()
                        .get("warnings")
                        .toString())
                .contains("sign may be reversed");
    }

    @ParameterizedTest
    @CsvSource({
        "abc, is not a frequency",
        "0, is not a frequency",
        "NaN, is not a frequency",
        "17, no excitation at 17 Hz"
    })
    void refusesFrequenciesThatGiveNothing(String frequency, String message) throws IOException {
        Cli result = Cli.run("analyze", "impedance", resistor(0.05), "--frequencies", frequency);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @Test
    void namesAMissingFile() {
        Cli result = Cli.run("analyze", "impedance", folder.resolve("absent.csv"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("absent.csv: no such file");
    }
}
