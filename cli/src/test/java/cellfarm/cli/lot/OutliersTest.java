package cellfarm.cli.lot;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.testing.Needs;
import cellfarm.orchestrator.lot.grading.ShapeOutliers;
import cellfarm.schema.lot.TestResult;
import cellfarm.simulator.cell.Flaws;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutliersTest {
    /** At each of the data's 15 conditions, the five fresh cells with each cell near 80 % SoH in turn. */
    @Test
    void aWornCellStandsOutAmongFiveFreshOnes(@TempDir Path folder) throws IOException {
        List<String> lines = Files.readAllLines(Needs.reference("spectra/warwick-soh.csv"));
        Map<String, List<String[]>> byCondition = lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(Collectors.groupingBy(row -> row[3] + "/" + row[4]));
        List<Double> worn = new ArrayList<>();
        Set<String> withOddFreshCell = new HashSet<>();
        byCondition.forEach((condition, rows) -> {
            List<List<TestResult.Point>> five = spectra(rows, soh -> soh == 100);
            for (List<TestResult.Point> old : spectra(rows, soh -> soh < 82)) {
                List<Double> scores =
                        ShapeOutliers.scores(Stream.concat(five.stream(), Stream.of(old))
                                        .toList())
                                .stream()
                                .map(Optional::orElseThrow)
                                .toList();
                assertThat(scores.get(5)).as(condition).isGreaterThan(4).isEqualTo(Collections.max(scores));
                worn.add(scores.get(5));
                if (Collections.max(scores.subList(0, 5)) > 6) {
                    withOddFreshCell.add(condition);
                }
            }
        });
        assertThat(worn).hasSize(15 * 6).filteredOn(score -> score > 6).hasSizeGreaterThanOrEqualTo(88);
        // There, cell 32 really is as far from the other fresh ones as the worn cells are.
        assertThat(withOddFreshCell).containsExactly("15/20");

        Path six = Files.write(
                folder.resolve("six.csv"),
                lines.stream()
                        .filter(line -> line.matches("(spectrum|c(17|28|29|3\\d)_T25_S50),.*"))
                        .toList());
        assertThat(Cli.run("lot", "outliers", six, "--json")
                        .json()
                        .path("spectra")
                        .valueStream()
                        .filter(one -> one.path("outlier").asBoolean())
                        .map(one -> one.path("spectrum").asText()))
                .containsExactly("c17_T25_S50");
    }

    @Test
    void contactsAndLeadsDoNotCountButAFifthOfTheLotCannotHideItsFilm() {
        CellType type = CellTypes.builtIn("nmc-20ah").orElseThrow();
        List<List<TestResult.Point>> spectra = IntStream.range(0, 50)
                .mapToObj(at -> {
                    SimulatedCell cell =
                            SimulatedCells.create(type, at, 0.3, Flaws.NONE.withResistance(1, at < 10 ? 1.8 : 1));
                    cell.setContactOhm(at == 10 ? 2e-3 : 0);
                    return DoubleStream.of(1000, 300, 100, 30, 10, 3, 1)
                            .limit(at == 49 ? 6 : 7)
                            .mapToObj(hz -> new TestResult.Point(
                                    hz,
                                    cell.trueImpedanceOhm(hz).getReal(),
                                    cell.trueImpedanceOhm(hz).getImaginary() + (at == 11 ? 2e-6 * hz : 0),
                                    0))
                            .toList();
                })
                .toList();

        List<Optional<Double>> scores = ShapeOutliers.scores(spectra);

        assertThat(scores.subList(0, 10))
                .allSatisfy(score -> assertThat(score.orElseThrow()).isGreaterThan(6));
        assertThat(scores.subList(10, 49))
                .allSatisfy(score -> assertThat(score.orElseThrow()).isLessThan(4));
        assertThat(scores.get(49)).isEmpty();
    }

    private static List<List<TestResult.Point>> spectra(List<String[]> rows, Predicate<Double> sohPct) {
        return List.copyOf(rows.stream()
                .filter(row -> sohPct.test(Double.parseDouble(row[2])))
                .collect(Collectors.groupingBy(
                        row -> row[0],
                        Collectors.mapping(
                                row -> new TestResult.Point(
                                        Double.parseDouble(row[5]),
                                        Double.parseDouble(row[6]),
                                        Double.parseDouble(row[7]),
                                        0),
                                Collectors.toList())))
                .values());
    }
}
