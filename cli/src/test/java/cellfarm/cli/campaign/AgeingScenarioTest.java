package cellfarm.cli.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Spawned;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Scenario;
import cellfarm.cli.terminal.Console;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.message.Json;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.schema.Database;
import cellfarm.schema.embedded.EmbeddedPostgres;
import cellfarm.simulator.cell.Ageing;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

class AgeingScenarioTest {
    private static final String CYCLING = """
            name: cycling
            cell_type: nmc-20ah
            cells: C1..C4
            matrix:
              - {temperature: 33 °C, charge_rate: 1C, discharge_rate: 1C, soc_window: 40-60 %, rest: 0 s}
              - {temperature: 33 °C, storage_soc: 50 %, keep_on_channel: true}
            reference_test: {every: 3 cycles or 4 hours}
            retire: {cycles: 3, time: 4 hours}
            """;

    /** Only to give the scenario a console. */
    @CommandLine.Command(name = "host")
    static final class Host {
        @Mixin
        final Console console = new Console();
    }

    @Test
    void twelveCellsGiveTheActivationEnergyAlthoughTheFarmIsKilledOnTheWay(@TempDir Path folder) throws IOException {
        Needs.time();
        Path data = folder.resolve("data");
        Object[] demo = {
            "demo", "--scenario", "ageing", "--data", data, "--export", folder, "--exit-when-done", "--json"
        };
        try (Spawned first = Spawned.start(folder, Map.of(), demo)) {
            Eventually.until("a second round is under way", () -> first.output().split("load A02", -1).length > 2);
            first.kill();
        }

        JsonNode answer;
        try (Spawned second = Spawned.start(folder, Map.of(), demo)) {
            answer = second.awaitExit().json();
        }

        CampaignResults results = OneCampaign.as(CampaignResults.class, answer);
        assertThat(results.cells()).hasSize(12).allMatch(CampaignResults.Life::reached);
        assertThat(results.fits().get(0).activationEnergyKjPerMol().value())
                .isCloseTo(Ageing.TYPICAL.activationEnergyJPerMol() / 1000, withinPercentage(10));
        assertThat(results.warnings()).isEmpty();
        assertThat(results.referenceTests())
                .extracting(test -> test.cell() + "/" + test.round())
                .doesNotHaveDuplicates();
        // Each test but a cell's last is followed by one preparation, and there is no other run.
        assertThat(rows(data, "SELECT count(*) FROM runs"))
                .containsExactly("" + (2 * results.referenceTests().size() - 12));
        assertThat(folder.resolve("campaign-1.html")).content().contains("Arrhenius law");
    }

    @Test
    void cellsOnChannelsAreStressedWarmAndTestedAtTheReferenceTemperature(@TempDir Path folder)
            throws InterruptedException {
        Needs.time();
        CampaignResults results = play(folder, CYCLING, 4);

        assertThat(results.referenceTests())
                .hasSize(8)
                .allSatisfy(test -> assertThat(test.temperatureC()).isCloseTo(25, within(1.0)))
                .filteredOn(test -> test.round() == 1)
                .allSatisfy(test -> {
                    assertThat(test.cycles()).isEqualTo(test.condition() == 1 ? 3 : 0);
                    assertThat(test.stressTemperatureC()).isBetween(32.5, 37.0);
                    assertThat(test.throughputAh())
                            .isCloseTo(test.condition() == 1 ? 0.6 * test.capacityAh() : 0, within(0.2));
                });
        assertThat(rows(folder, "SELECT DISTINCT block FROM steps"))
                .containsExactlyInAnyOrder("reference", "preparation", "stress");
    }

    private static CampaignResults play(Path folder, String file, int channels) throws InterruptedException {
        Host host = new Host();
        java.io.StringWriter out = new java.io.StringWriter();
        new CommandLine(host)
                .setOut(new java.io.PrintWriter(out))
                .setErr(new java.io.PrintWriter(java.io.Writer.nullWriter()))
                .parseArgs("--json");
        try (Lifecycle lifecycle = new Lifecycle(host.console)) {
            new AgeingScenario(CampaignSource.of("trial.yaml", file), Ageing.TYPICAL, count -> Map.of("oven", count))
                    .play(new Scenario.Stage(
                            lifecycle, host.console, DataFolder.open(folder), 0, channels, null, null, true));
        }
        return Json.read(out.toString(), CampaignResults.class);
    }

    private static List<String> rows(Path data, String query) {
        try (EmbeddedPostgres server =
                        EmbeddedPostgres.start(DataFolder.open(data).postgres());
                Database database = Database.open(server.url())) {
            return database.jdbi()
                    .withHandle(sql -> sql.select(query).mapTo(String.class).list());
        }
    }
}
