package cellfarm.analysis.cycler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.cycling.CycleTable;
import cellfarm.analysis.cycling.PulseFinder;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Real exports of nine makes, against totals that were worked out from them separately. */
class ReferenceFilesTest {
    /** A word from the warning for each defect that a file is known to have. */
    private static final Map<String, List<String>> DEFECTS = Map.ofEntries(
            Map.entry(
                    "beep_fastcharge",
                    List.of("names no unit", "step number", "cycle number", "does not start at zero")),
            Map.entry("pyprobe_mits", List.of("integrating")),
            Map.entry("cellpy_m50", List.of("unsigned", "not connected", "never changes")),
            Map.entry("cellpy_minutes", List.of("minutes", "unsigned")),
            Map.entry("cellpy_milli", List.of("millivolts", "not at others")),
            Map.entry("cellpy_decimal", List.of("minutes", "cut off")),
            Map.entry("pyprobe_short", List.of("names no unit")),
            Map.entry("cellpy_flat", List.of("repeated", "starts again")),
            Map.entry("pyprobe_btlab_timestamped", List.of("holds dates", "integrating")),
            Map.entry("pyprobe_no_header", List.of("time starts at")),
            Map.entry("cheminfo", List.of("impedance rows", "below zero", "time starts at")),
            Map.entry("preparenovonix", List.of("two tests", "jumps away", "5 times", "preamble")),
            Map.entry("bdf_sintef_graphite", List.of("one more field", "rounded")),
            Map.entry("sintef_landt", List.of("rounded", "all 0")),
            Map.entry("sintef_neware_c30", List.of("not whole", "middle of a step", "repeated")),
            Map.entry("sintef_neware_rate", List.of("no charge counter", "19 times")),
            Map.entry("dlr_basytec", List.of("16.8 years")),
            Map.entry("leaf_hppc", List.of("not at others", "integrating")));

    private static CyclerFile open(String name) {
        return CyclerFile.open(Needs.reference(name), ReadOptions.NONE);
    }

    @TestFactory
    Stream<DynamicTest> everyFileGivesItsTotalsAndWarnings() throws IOException {
        return Files.readAllLines(Needs.reference("cyclers/expected.csv")).stream()
                .skip(1)
                .map(line -> line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1))
                .map(row -> DynamicTest.dynamicTest(row[0], () -> check(row)));
    }

    private static void check(String[] expected) {
        CyclerFile file = open("cyclers/" + expected[0]);
        CycleTable table = new CycleTable();
        List<Point> first = new ArrayList<>();
        List<String> warnings = file.read(point -> {
            table.add(point);
            if (first.isEmpty()) {
                first.add(point);
            }
        });
        int column = expected[9].isEmpty() ? 11 : 9;
        assertThat(file.format()).isEqualTo(expected[1]);
        assertThat(table.samples()).isCloseTo(Long.parseLong(expected[3]), within(19L));
        assertThat(table.durationS()).isCloseTo(Double.parseDouble(expected[4]), withinPercentage(0.01));
        assertThat(first.get(0).voltageV()).isCloseTo(Double.parseDouble(expected[5]), withinPercentage(0.001));
        assertThat(table.totals().chargeAh()).isCloseTo(Double.parseDouble(expected[column]), withinPercentage(0.5));
        assertThat(table.totals().dischargeAh())
                .isCloseTo(Double.parseDouble(expected[column + 1]), withinPercentage(0.5));
        DEFECTS.forEach((name, words) -> assertThat(!expected[0].contains("/" + name)
                        || words.stream().allMatch(String.join("\n", warnings)::contains))
                .as("%s in %s", words, warnings)
                .isTrue());
    }

    @Test
    void cyclesMatchTheInstrumentsOwn() throws IOException {
        String name = "cyclers/neware/cellpy_three_level.csv";
        List<String[]> own = Files.readAllLines(Needs.reference(name)).stream()
                .filter(line -> line.matches("\\d.*"))
                .map(line -> line.split(","))
                .toList();
        CycleTable table = new CycleTable();
        open(name).read(table::add);

        assertThat(table.cycles()).hasSize(20).zipSatisfy(own, (cycle, row) -> {
            assertThat(cycle.cycle()).isEqualTo(Integer.parseInt(row[0]));
            assertThat(new double[] {cycle.chargeAh(), cycle.dischargeAh(), cycle.chargeWh(), cycle.dischargeWh()})
                    .containsExactly(
                            IntStream.of(1, 2, 4, 5)
                                    .mapToDouble(at -> Double.parseDouble(row[at]))
                                    .toArray(),
                            within(3e-5));
        });
    }

    @Test
    void findsEveryPulseOfAnHppcTest() throws IOException {
        List<String[]> expected =
                Files.readAllLines(Needs.reference("panasonic-18650pf/25C_hppc_expected.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(","))
                        .toList();
        CyclerFile file = open("panasonic-18650pf/25C_hppc.csv");
        PulseFinder finder = new PulseFinder(file.restingA(), PulseFinder.LONGEST_S);
        file.read(finder::add);

        assertThat(finder.pulses()).hasSize(67).zipSatisfy(expected, (pulse, row) -> {
            assertThat(pulse.startS()).isCloseTo(Double.parseDouble(row[1]), within(0.01));
            assertThat(pulse.durationS()).isCloseTo(Double.parseDouble(row[2]), within(0.15));
            assertThat(pulse.resistanceFirstOhm()).isCloseTo(Double.parseDouble(row[7]), withinPercentage(0.01));
            assertThat(pulse.resistanceEndOhm()).isCloseTo(Double.parseDouble(row[8]), withinPercentage(0.01));
        });
    }
}
