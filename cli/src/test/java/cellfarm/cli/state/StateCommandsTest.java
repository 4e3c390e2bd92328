package cellfarm.cli.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.analysis.soc.Observation;
import cellfarm.analysis.soc.SocFilter;
import cellfarm.cli.Cli;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** State of charge, health and life on measured cells. */
class StateCommandsTest {
    @TempDir
    Path folder;

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    @Test
    void theFilterFindsTheSocFromAWrongStartWithAnOffsetCurrent() throws IOException {
        Path cell = Needs.reference("panasonic-18650pf");
        Path model = folder.resolve("cell.json");
        Cli.run(
                        "model",
                        "cell",
                        "--ocv",
                        cell.resolve("25C_c20_ocv.csv"),
                        "--pulses",
                        cell.resolve("25C_hppc.csv"),
                        "--out",
                        model,
                        "--json")
                .json();
        List<String[]> drive = rows(cell.resolve("25C_us06.csv"));
        Path record = Files.write(
                folder.resolve("us06.csv"),
                Stream.concat(
                                Stream.of("time_s,voltage_V,current_A,temp_C"),
                                drive.stream()
                                        .map(row -> String.join(
                                                ",",
                                                row[0],
                                                row[1],
                                                Double.toString(Double.parseDouble(row[2]) + 0.05),
                                                row[5])))
                        .toList());

        JsonNode track = Cli.run("analyze", "soc", record, "--model", model, "--initial-soc", 0.7, "--json")
                .json()
                .path("track");

        double[] errors = IntStream.range(0, drive.size())
                .filter(at -> track.get(at).path("time_s").asDouble() > 300)
                .mapToDouble(
                        at -> track.get(at).path("soc").asDouble() - 1 - Double.parseDouble(drive.get(at)[3]) / 2.99732)
                .toArray();
        assertThat(100 * Math.sqrt(StatUtils.sumSq(errors) / errors.length)).isLessThan(1.5);
        assertThat(Math.abs(errors[errors.length - 1]))
                .isLessThan(2 * track.get(track.size() - 1).path("sigma").asDouble());

        List<String> cold = Files.readAllLines(cell.resolve("minus10C_us06.csv"));
        JsonNode whole = Cli.run(
                        "analyze",
                        "soc",
                        cell.resolve("minus10C_us06.csv"),
                        "--model",
                        model,
                        "--initial-soc",
                        0.7,
                        "--json")
                .json();
        JsonNode end = whole.path("track").get(cold.size() - 2);
        assertThat(end.path("sigma").asDouble()).isLessThan(0.02);
        assertThat(end.path("soc").asDouble())
                .isCloseTo(1 - 2.03006 / 2.99732, within(2 * end.path("sigma").asDouble()));
        cold.subList(1, 2000).clear();
        assertThat(Cli.run("analyze", "soc", Files.write(record, cold.subList(0, 500)), "--model", model)
                        .err())
                .contains("starts under load");
    }

    @Test
    void theRestsOfThePulseTestMendACurveThatWasSweptAtOneC() {
        Path cell = Needs.reference("panasonic-18650pf");
        JsonNode built = Cli.run(
                        "model",
                        "cell",
                        "--ocv",
                        cell.resolve("25C_1c_discharge.csv"),
                        "--pulses",
                        cell.resolve("25C_hppc.csv"),
                        "--out",
                        folder.resolve("cell.json"),
                        "--json")
                .json();

        // 3.685 V by the C/20 test, whose half is of a capacity 7 % larger.
        assertThat(built.at("/table/5/ocv_v").asDouble()).isCloseTo(3.685, within(0.03));
    }

    @Test
    void theFilterAdmitsThatAFlatCurveSaysLittle() {
        Map<String, Double> sigmas = new HashMap<>();
        for (String name : List.of("nmc-20ah", "lfp-2.3ah")) {
            CellType type = CellTypes.builtIn(name).orElseThrow();
            SocFilter filter = new SocFilter(EquivalentCell.of(type));
            IntStream.range(0, 7200)
                    .forEach(timeS ->
                            filter.add(new Observation(timeS, type.ocv().voltageAtV(0.6), 0, 25, 0)));
            assertThat(filter.soc().value())
                    .isCloseTo(0.6, within(2 * filter.soc().sigma()));
            sigmas.put(name, filter.soc().sigma());
        }
        assertThat(sigmas.get("nmc-20ah")).isLessThan(0.04);
        assertThat(sigmas.get("lfp-2.3ah")).isGreaterThan(0.1);
    }

    @ParameterizedTest
    @CsvSource({"warwick-soh.csv, soh_pct, 2.0, perugia-soc.csv", "perugia-soc.csv, soc_pct, 2.9, warwick-soh.csv"})
    void learnsFromSpectraWithHonestIntervals(String table, String target, double mostRmse, String otherCells) {
        Path model = folder.resolve("model.json");
        JsonNode found = Cli.run(
                        "model",
                        "train",
                        Needs.reference("spectra/" + table),
                        "--target",
                        target,
                        "--group",
                        "cell",
                        "--out",
                        model,
                        "--json")
                .json()
                .path("cross_validation");

        assertThat(found.path("rmse").asDouble()).isLessThan(mostRmse);
        assertThat(found.path("coverage_90").asDouble()).isBetween(0.85, 0.95);
        assertThat(Cli.run("model", "predict", model, Needs.reference("spectra/" + otherCells), "--json")
                        .json()
                        .findValuesAsText("out_of_range"))
                .containsOnly("true");
    }

    @Test
    void forecastsLifeFromItsFirstSeventyPercent() throws IOException {
        Map<String, Integer> lives = Map.of(
                "B0005", 125, "B0006", 109, "B0018", 97, "CS2_35", 599, "CS2_36", 537, "CS2_37", 614, "CS2_38", 673,
                "b2c30", 485);
        List<Double> errors = new ArrayList<>();
        int inside = 0;
        for (String name : List.of("nasa_b0005_6_7_18.csv", "calce_cs2_35_36_37_38.csv", "severson_b2c30.csv")) {
            List<String> lines = Files.readAllLines(Needs.reference("fade/" + name));
            Path early = Files.write(
                    folder.resolve(name),
                    lines.stream()
                            .filter(line -> line.startsWith("cell,")
                                    || Integer.parseInt(line.split(",")[1])
                                            <= 0.7 * lives.getOrDefault(line.split(",")[0], 0))
                            .toList());
            for (JsonNode cell : Cli.run(
                            "analyze",
                            "life",
                            early,
                            "--end-of-life-ah",
                            name.startsWith("nasa") ? 1.4 : 0.88,
                            "--json")
                    .json()
                    .path("cells")) {
                int life = lives.get(cell.path("cell").asText());
                errors.add(Math.abs(cell.path("end_of_life_cycle").asDouble() / life - 1));
                inside += cell.path("low").asInt() <= life
                                && life <= cell.path("high").asInt()
                        ? 1
                        : 0;
            }
        }
        double median = StatUtils.percentile(
                errors.stream().mapToDouble(Double::doubleValue).toArray(), 50);
        System.out.printf(
                "Life: median error %.1f %%, worst %.0f %%, %d of 8 inside%n",
                100 * median, 100 * Collections.max(errors), inside);
        assertThat(errors).hasSize(8);
        assertThat(median).isLessThan(0.15);
        assertThat(inside).isGreaterThanOrEqualTo(6);
    }

    @Test
    void warnsOfALeadAcidBatterysEndBeforeItsResistanceJumps() {
        assertThat(Cli.run("analyze", "trend", Needs.reference("papers/vrla-65ah-over-life.csv"), "--json")
                        .json()
                        .at("/cells/0/warning_cycle")
                        .asDouble())
                .isBetween(9.0, 10.0);
    }
}
