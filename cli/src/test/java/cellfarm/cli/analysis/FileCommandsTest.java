package cellfarm.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Cli;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fields and the exit status that scripts rely on, and workbooks in place of text. */
class FileCommandsTest {
    @TempDir
    Path folder;

    /** The table is on the second sheet, under a title. */
    private Path workbook(List<String> headings, List<List<Number>> rows) throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", "1.0")) {
            book.newWorksheet("About").value(0, 0, "Cell 7");
            Worksheet sheet = book.newWorksheet("Data");
            sheet.value(0, 0, "A \"title\"");
            for (int column = 0; column < headings.size(); column++) {
                sheet.value(2, column, headings.get(column));
                for (int row = 0; row < rows.size(); row++) {
                    sheet.value(3 + row, column, rows.get(row).get(column));
                }
            }
        }
        return file;
    }

    private static JsonNode analyze(Object... args) {
        return Cli.run(Stream.of(new Object[] {"analyze"}, args, new Object[] {"--json"})
                        .flatMap(Stream::of)
                        .toArray())
                .json();
    }

    @Test
    void aCyclersWorkbookGivesCyclesPulsesAndLife() throws IOException {
        List<List<Number>> rows = new ArrayList<>();
        double timeS = 0;
        for (int cycle = 1; cycle <= 10; cycle++) {
            for (double[] loadAs : new double[][] {{0, 60}, {1, 10}, {0, 60}, {1, 3590}, {-1, 3600 - 36 * cycle}}) {
                rows.add(List.of(timeS, cycle, 3.7 + 0.05 * loadAs[0], loadAs[0]));
                timeS += loadAs[1];
                rows.add(List.of(timeS, cycle, 3.7 + 0.06 * loadAs[0], loadAs[0]));
            }
        }
        Path file = workbook(List.of("Test Time (s)", "Cycle", "Voltage (V)", "Current (A)"), rows);

        JsonNode cycles = analyze("cycles", file);
        assertThat(cycles.fieldNames())
                .toIterable()
                .contains("format", "samples", "duration_s", "charge_ah", "discharge_ah", "cycles", "warnings");
        assertThat(cycles.at("/cycles/1").fieldNames())
                .toIterable()
                .contains("cycle", "charge_ah", "discharge_ah", "charge_wh", "discharge_wh");
        assertThat(cycles.at("/cycles/1/coulombic_efficiency").asDouble()).isCloseTo(0.98, within(1e-9));

        JsonNode pulse = analyze("pulses", file).at("/pulses/0");
        assertThat(Stream.of("start_s", "duration_s", "current_a", "resistance_first_ohm", "resistance_end_ohm")
                        .mapToDouble(name -> pulse.path(name).asDouble())
                        .toArray())
                .containsExactly(new double[] {60, 10, 1, 0.05, 0.06}, within(1e-9));

        JsonNode life = analyze("life", file, "--end-of-life-ah", 0.8).at("/cells/0");
        assertThat(life.fieldNames()).toIterable().contains("cell", "low", "high", "reached", "knee_cycle");
        assertThat(life.path("end_of_life_cycle").asInt()).isBetween(20, 21);
    }

    @Test
    void aRowACycleIsATableOfCapacitiesWhateverElseItHolds() throws IOException {
        List<List<Number>> rows = new ArrayList<>();
        for (int cycle = 1; cycle <= 10; cycle++) {
            rows.add(List.of(cycle, 7200 * cycle, 3.6, -1, 1000 - 10 * cycle));
        }
        Path file = workbook(List.of("Cycle", "Time (s)", "Voltage (V)", "Current (A)", "Capacity (mAh)"), rows);

        assertThat(analyze("life", file, "--end-of-life-ah", 0.8)
                        .at("/cells/0/end_of_life_cycle")
                        .asInt())
                .isBetween(20, 21);
    }

    @Test
    void aSpectrumMayBeAWorkbook() throws IOException {
        List<String> headings = List.of("f / Hz", "Re Z / mOhm", "-Im Z / mOhm");
        assertThat(analyze("spectrum", workbook(headings, List.of(List.of(100, 3, 0.5), List.of(1, 4.25, 2))))
                        .at("/spectra/0/points/1/imag_ohm")
                        .asDouble())
                .isEqualTo(-0.002);
        assertThat(Cli.run("analyze", "spectrum", workbook(headings, List.of(List.of(100, 3, 0.5), List.of(-1, 4, 2))))
                        .err())
                .contains("line 5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"impedance", "spectrum", "fit", "drt", "cycles", "pulses", "trend", "life --end-of-life-ah 1"})
    void aFileOfAnotherKindIsBadInput(String command) throws IOException {
        for (String content : List.of("", "Dear Sir,\nthank you.\n", "PK\3\4 and nothing more", "\0\1\2\3\0\0\0")) {
            Path file = Files.writeString(folder.resolve("wrong.csv"), content);
            Cli refused = Cli.run(Stream.concat(Stream.of(("analyze " + command).split(" ")), Stream.of(file, "--json"))
                    .toArray());

            assertThat(refused.status()).as(refused.err()).isEqualTo(2);
            assertThat(refused.out()).isEmpty();
            assertThat(refused.err()).contains("wrong.csv").doesNotContain("Exception");
        }
    }
}
