package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.importing.Uploads;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.analysis.worker.Worker;
import cellfarm.cli.Cli;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Analysers' files in; fitted spectra and their curves out; with a real API, database and worker. */
class SpectrumImportTest {
    private static final double[] FREQUENCIES_HZ =
            IntStream.range(0, 21).mapToDouble(at -> Math.pow(10, 3 - at / 5.0)).toArray();

    private static ServedFarm farm;
    private static Worker worker;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        farm = new ServedFarm();
        worker = Worker.start(farm.database);
    }

    @AfterAll
    static void stop() {
        worker.close();
        farm.close();
    }

    @Test
    void aCellsOwnSpectraAreFittedAndDrawn() throws IOException {
        Path file = write("spectrum,cell,soc_pct,frequency_hz,real_ohm,imag_ohm\n" + rows("new,A1,50,", 0.002)
                + rows("other,B1,50,", 0.009) + rows("old,A1,50,", 0.003));

        JsonNode outcome = store(file, "A1", "--started-at", "2025-05-01T00:00:00Z");

        assertThat(outcome.path("spectra").asInt()).isEqualTo(2);
        assertThat(outcome.path("warnings").toString()).contains("other cells are left out");
        JsonNode newest = farm.get("cells/A1/spectra?limit=1");
        assertThat(newest.at("/spectra/0/at").asText()).startsWith("2025-05-01");
        assertThat(newest.at("/spectra/0/valid").asBoolean()).isTrue();
        assertThat(newest.at("/spectra/0/voltage_v").isNull()).isTrue();
        JsonNode rest =
                farm.get("cells/A1/spectra?cursor=" + newest.path("next").asText());
        assertThat(rest.findValuesAsText("step_count")).containsExactly("1");

        JsonNode curves = farm.get("runs/" + outcome.path("run") + "/spectrum?step=2&curves=true")
                .path("curves");
        assertThat(curves.at("/fits/0/frequency_hz/0").asDouble()).isCloseTo(0.1, within(1e-9));
        assertThat(curves.at("/fits/0/real_ohm/0").asDouble()).isCloseTo(0.004, within(2e-5));
        assertThat(curves.path("residuals")).hasSize(FREQUENCIES_HZ.length);
        List<Double> gammaOhm = curves.at("/drt/gamma_ohm")
                .valueStream()
                .map(JsonNode::asDouble)
                .toList();
        assertThat(curves.at("/drt/tau_s/" + gammaOhm.indexOf(Collections.max(gammaOhm)))
                        .asDouble())
                .isCloseTo(0.015, within(0.004));
        assertThat(farm.get("cells/A1/tables/cycles").path("cycles")).isEmpty();
        assertThat(farm.count("measurements WHERE cell_id = 'A1'")).isPositive();
    }

    @Test
    void theSamePointsAgainChangeNothingOrCorrectTheirConditionsAndOutlastARecomputation() throws IOException {
        Path file = write(rows("", 0.002));
        JsonNode first = store(file, "C1");
        assertThat(first.path("warnings").toString()).contains("no SoC", "no headings");
        assertThat(farm.count("measurements WHERE cell_id = 'C1'")).isZero();
        assertThat(store(file, "C1").path("unchanged").asBoolean()).isTrue();

        JsonNode corrected = store(file, "C1", "--soc-pct", "80");
        assertThat(corrected.path("replaced")).containsExactly(first.path("run"));
        farm.client.act(corrected.path("run").asLong(), "recompute");

        JsonNode run = awaitAnalysis(corrected);
        assertThat(run.at("/spectrum/soc_pct").asDouble()).isEqualTo(80);
        assertThat(run.path("points")).hasSize(FREQUENCIES_HZ.length);
    }

    @Test
    void aConditionThatCannotBeReadIsNamed() throws IOException {
        Path file = write("soc_pct,frequency_hz,real_ohm,imag_ohm\n" + rows("half,", 0.002));

        assertThat(attempt(file, "E1").json().at("/imports/0/warnings").toString())
                .contains("'soc_pct' is passed over");
    }

    @Test
    void whatIsNoSpectrumOfThisCellIsRefusedAndNothingIsStored() throws IOException {
        String bareSamples =
                IntStream.range(1, 200).mapToObj(timeS -> timeS + ",3.7,-1\n").collect(Collectors.joining());
        String headings = "spectrum,cell,frequency_hz,real_ohm,imag_ohm\n";

        assertThat(attempt(write(bareSamples), "D1").status()).isEqualTo(2);
        assertThat(attempt(write(headings + rows("a,X,", 0.002) + rows("b,Y,", 0.003)), "D1")
                        .err())
                .contains("none is named D1");
        assertThat(attempt(write(headings + rows("a,X,", 0.002) + "a,X,5,oops,1\n"), "D1")
                        .err())
                .contains("23", "oops");
        assertThat(farm.count("runs WHERE cell_id = 'D1'")).isZero();
    }

    @Test
    void everyAnalysersFileIsKnownByItsContent() throws IOException {
        Needs.time();
        try (Stream<Path> files = Files.list(Needs.reference("analysers"))) {
            for (Path file : files.filter(one -> !one.toString().matches(".*(expected.csv|MissingFreq.mpt)"))
                    .toList()) {
                JsonNode run = awaitAnalysis(store(file, file.getFileName().toString()));
                List<LabelledSpectrum> read = SpectrumFile.read(file).spectra();

                assertThat(run.path("points"))
                        .as(file.toString())
                        .hasSameSizeAs(read.get(read.size() - 1).spectrum().points());
                assertThat(run.at("/spectrum/fits")).isNotEmpty();
            }
        }
    }

    @Test
    void noCyclersFileIsTakenForSpectra() throws IOException {
        Needs.time();
        try (Stream<Path> files = Files.walk(Needs.reference("cyclers"))) {
            assertThat(files.filter(file -> Files.isRegularFile(file) && !file.endsWith("expected.csv")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Uploads.spectraIn(file, Map.of()))
                            .as(file.toString())
                            .isEmpty());
        }
    }

    /** 1 mΩ, and one arc with 5 F. */
    private static String rows(String prefix, double arcOhm) {
        return Circuit.parse("R0-p(R1,C1)").spectrum(new double[] {0.001, arcOhm, 5}, FREQUENCIES_HZ).points().stream()
                .map(point -> prefix + point.frequencyHz() + "," + point.realOhm() + "," + point.imagOhm() + "\n")
                .collect(Collectors.joining());
    }

    private Path write(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "sweep", ".csv"), text);
    }

    private static Cli attempt(Path file, String cell, Object... flags) {
        return farm.run(Stream.concat(
                        Stream.of("import", file, "--cell", cell, "--cell-type", "nmc-20ah", "--json"),
                        Stream.of(flags))
                .toArray());
    }

    private static JsonNode store(Path file, String cell, Object... flags) {
        JsonNode outcome = attempt(file, cell, flags).json().at("/imports/0");
        awaitAnalysis(outcome);
        return outcome;
    }

    private static JsonNode awaitAnalysis(JsonNode outcome) {
        long runId = outcome.path("run").asLong();
        Eventually.until(
                "it is analysed",
                () -> farm.client.run(runId).path("analysis_pending").asInt() == 0);
        assertThat(farm.client.run(runId).path("analysis_failures")).isEmpty();
        return farm.client.run(runId);
    }
}
