package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoTest {
    @TempDir
    Path folder;

    @Test
    void everyCellIsMeasuredTrueAndItsExportAddsUp() throws IOException {
        JsonNode runs = Cli.run("demo", "--speed", "max", "--exit-when-done", "--json", "--export", folder)
                .json()
                .path("runs");

        assertThat(runs).hasSize(8);
        for (JsonNode run : runs) {
            Truth.assertCheckedUp(run);
            assertThat(run.path("soh_pct").asDouble())
                    .isCloseTo(5 * run.path("capacity_ah").asDouble(), within(0.01));
            assertThat(run.path("soc_pct").asDouble()).isCloseTo(50, within(1.0));
            Totals totals = integrate(folder.resolve(run.path("cell").asText() + ".bdf.csv"));
            assertThat(totals.chargeAh()).isCloseTo(run.path("charge_ah").asDouble(), withinPercentage(0.5));
            assertThat(totals.dischargeAh()).isCloseTo(run.path("discharge_ah").asDouble(), withinPercentage(0.5));
        }
    }

    @ParameterizedTest
    @CsvSource({"overheat, over-temperature", "overvolt, over-voltage"})
    void aFaultyCellIsHaltedAndTheOtherSevenFinish(String fault, String reason) {
        Needs.time();
        JsonNode runs = Cli.run("demo", "--speed", "max", "--exit-when-done", "--json", "--fault", "3=" + fault)
                .json()
                .path("runs");

        assertThat(runs).hasSize(8);
        for (JsonNode run : runs) {
            if (run.path("channel").asText().equals("ch03")) {
                assertThat(run.path("state").asText()).isEqualTo("tripped");
                assertThat(run.path("reason").asText()).startsWith(reason);
            } else {
                Truth.assertCheckedUp(run);
            }
        }
    }

    @Test
    void killedAndStartedAgainItFinishesTheSameRuns() throws IOException {
        Needs.time();
        Path data = folder.resolve("data");
        try (Spawned first =
                Spawned.start(folder, Map.of(), "demo", "--channels", 2, "--speed", 1500, "--data", data)) {
            first.await("Watch the rack");
            Eventually.until(
                    "both cells are being discharged",
                    () -> Cli.run("status", "--data", data, "--json").json().findValues("discharge_ah").stream()
                                    .filter(chargeAh -> chargeAh.asDouble() > 1)
                                    .count()
                            >= 4);
            first.kill();
        }

        JsonNode runs = Cli.run("demo", "--channels", 2, "--speed", "max", "--data", data, "--exit-when-done", "--json")
                .json()
                .path("runs");

        assertThat(runs).extracting(run -> run.path("id").asInt()).containsExactly(1, 2);
        runs.forEach(run -> Truth.assertCheckedUp(run, 1));
    }

    @Test
    void itWorksForAnOrdinaryUserToo() throws IOException {
        Needs.time();
        Object[] args = {"demo", "--channels", 1, "--speed", "max", "--exit-when-done", "--json"};
        boolean root = "root".equals(System.getProperty("user.name"));
        try (Spawned demo = root ? Spawned.startAsNobody(folder, args) : Spawned.start(folder, Map.of(), args)) {
            Truth.assertCheckedUp(demo.awaitExit().json().at("/runs/0"));
        }
    }

    private static Totals integrate(Path csv) throws IOException {
        List<String> lines = Files.readAllLines(csv);
        List<String> headings = List.of(lines.get(0).split(","));
        Totals totals = Totals.ZERO;
        double lastS = 0;
        double lastA = 0;
        for (String line : lines.subList(1, lines.size())) {
            String[] fields = line.split(",");
            double timeS = Double.parseDouble(fields[headings.indexOf("Test Time / s")]);
            double currentA = Double.parseDouble(fields[headings.indexOf("Current / A")]);
            assertThat(timeS).isGreaterThanOrEqualTo(lastS);
            totals = totals.after((currentA + lastA) / 2, 0, timeS - lastS);
            lastS = timeS;
            lastA = currentA;
        }
        return totals;
    }
}
