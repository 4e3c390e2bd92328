package cellfarm.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.rack.RackReader;
import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.core.input.YamlNode;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.storage.SteadyRun;
import cellfarm.schema.storage.StorageReadings;
import cellfarm.schema.storage.StorageReport;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of deploy/ and examples/ without systemd, udev, Docker or Grafana running. */
class DeployTest {
    private static final Path DEPLOY = Shell.ROOT.resolve("deploy");
    private static final String PROGRAM = "/opt/cellfarm/bin/cellfarm";

    private static final Pattern SERIES = Pattern.compile("(cellfarm_\\w+)(?:\\{(state=\"\\w+\")})?");

    @TempDir
    Path folder;

    @Test
    void systemdFindsNoFaultInTheUnits() throws IOException {
        List<Object> command = new ArrayList<>(List.of("systemd-analyze", "verify", "--man=no"));
        for (Path unit : units()) {
            String text = Files.readString(unit).replace(PROGRAM, "/bin/true");
            command.add(Files.writeString(folder.resolve(unit.getFileName()), text));
        }

        assertThat(Shell.succeed(folder, command.toArray())).doesNotContain("cellfarm");
    }

    @Test
    void everyUnitsCommandsParseAndThoseThatDriveAnInstrumentHaltIt() throws IOException {
        List<String> halting = new ArrayList<>();
        for (Path unit : units()) {
            List<String> racks = new ArrayList<>();
            for (String line : Files.readAllLines(unit)) {
                if (line.startsWith("Exec")) {
                    assertThat(line).contains("=" + PROGRAM + " ");
                    var command = Shell.parse(Shell.noSettings(), Shell.argumentsOf(line));
                    if (command.findOption("--rack") != null) {
                        racks.add(line.replaceFirst("=.*", " ") + command.name().replaceAll("up|agent", "drive") + " "
                                + command.findOption("--rack").getValue());
                    }
                }
            }
            if (!racks.isEmpty()) {
                assertThat(racks)
                        .containsExactly(
                                "ExecStart drive /etc/cellfarm/rack.yaml", "ExecStopPost halt /etc/cellfarm/rack.yaml");
                halting.add(unit.getFileName().toString());
            }
        }
        assertThat(halting).containsExactlyInAnyOrder("cellfarm.service", "cellfarm-agent.service");
    }

    @Test
    void composeReadsItsFileAndTheCommandsInItParse() throws IOException {
        Map<String, String> environment = Map.of("POSTGRES_PASSWORD", "secret", "FARM_HOST", "farm.lab.example");
        Cli read = Shell.run(DEPLOY.resolve("docker"), environment, "docker-compose", "-f", "compose.yaml", "config");
        assertThat(read.status()).as(read.err()).isZero();

        List<String> roles = new ArrayList<>();
        for (YamlNode service :
                YamlNode.parse("compose", read.out()).required("services").map().values()) {
            service.optional("command").ifPresent(words -> {
                YamlNode build = service.required("build");
                assertThat(Path.of(
                                build.required("context").text(),
                                build.required("dockerfile").text()))
                        .exists();
                roles.add(Shell.parse(
                                Shell.noSettings(),
                                words.list().stream().map(YamlNode::text).toList())
                        .name());
            });
        }
        assertThat(roles).containsExactly("orchestrator", "orchestrator", "orchestrator", "worker");
    }

    @Test
    void eachAlertFiresWhenItShouldAndOnlyThen() throws IOException {
        Path rules = DEPLOY.resolve("prometheus");
        assertThat(Shell.succeed(rules, "promtool", "test", "rules", "alerts-test.yml"))
                .contains("SUCCESS");
        Shell.succeed(rules, "promtool", "check", "config", "--syntax-only", "prometheus.yml");

        StringBuilder panels = new StringBuilder("groups:\n- name: panels\n  rules:\n");
        for (String query : dashboard().findValuesAsText("expr")) {
            panels.append("  - {record: panel%d, expr: %s}\n"
                    .formatted(panels.length(), Json.toText(query.replace("$__rate_interval", "1m"))));
        }
        Shell.succeed(folder, "promtool", "check", "rules", Files.writeString(folder.resolve("panels.yml"), panels));
    }

    @Test
    void aFarmServesEveryMetricAndStateThatTheAlertsAndPanelsName() throws IOException, InterruptedException {
        String queries = Files.readString(DEPLOY.resolve("prometheus/alerts.yml"))
                + String.join(" ", dashboard().findValuesAsText("expr"));
        try (ServedFarm farm = new ServedFarm()) {
            farm.hear("ch01", ChannelStatus.State.RUNNING, "", farm.startRun("ch01", "A1"), Instant.now());
            // Days left are known only once the disk has been seen to fill.
            StorageReadings.keep(
                    farm.database, new StorageReport.Reading(Instant.now().minus(Duration.ofDays(2)), 0, null, null));
            List<String> served = farm.request("GET", "/metrics", farm.token, "")
                    .body()
                    .lines()
                    .toList();

            assertThat(SERIES.matcher(queries).results())
                    .hasSizeGreaterThan(20)
                    .allSatisfy(series -> assertThat(served)
                            .as(series.group())
                            .anyMatch(line -> line.matches(series.group(1) + "[{ ].*")
                                    && (series.group(2) == null || line.contains(series.group(2)))));
        }
    }

    @Test
    void theDashboardsQueriesRunAsGrafanasUserWhoSeesNoToken() throws IOException {
        String url = TestDatabase.freshUrl();
        String role = "grafana_" + url.substring(url.lastIndexOf('/') + 1);
        String grants = Files.readString(DEPLOY.resolve("grafana/reader.sql")).replace(" grafana", " " + role);
        JsonNode dashboard = dashboard();
        List<String> queries = new ArrayList<>(dashboard.findValuesAsText("rawSql"));
        queries.add(dashboard.at("/templating/list/2/query").asText());
        try (Database database = Database.open(url)) {
            new SteadyRun(TestRun.assigned(database, "A1", "ch01")).step(1).run.store(database);
            database.jdbi().useTransaction(sql -> {
                sql.createScript(grants + "SET LOCAL ROLE " + role).execute();
                long rows = queries.stream()
                        .map(query -> query.replace("${cell:sqlstring}", "'A1','A2'")
                                .replaceAll("\\$__timeFilter\\((\\w+)\\)", "$1 BETWEEN '2020-01-01' AND '2100-01-01'"))
                        .mapToLong(query -> sql.select(query).mapToMap().list().size())
                        .sum();
                assertThat(rows).as("the cell and its step").isEqualTo(2);
                assertThatThrownBy(() -> sql.execute("SELECT FROM tokens")).hasMessageContaining("permission denied");
                sql.rollback();
            });
        }
    }

    @Test
    void everyUdevRuleIsAListOfKeysAndQuotedValues() throws IOException {
        String pair = "[A-Z]+(\\{\\w+})?(==|!=|\\+=|=)\"[^\"]+\"";
        assertThat(Files.readAllLines(DEPLOY.resolve("udev/70-cellfarm.rules")))
                .filteredOn(line -> !line.isEmpty() && !line.startsWith("#"))
                .allMatch(line -> line.matches(pair + "(, " + pair + ")*"))
                .last()
                .isEqualTo("LABEL=\"cellfarm_end\"");
    }

    @Test
    void theScriptsPassShellcheck() throws IOException {
        assertThat(Shell.succeed(Shell.ROOT, "shellcheck", "cellfarm", ".ci/run", "cli/src/archive/bin/cellfarm"))
                .isEmpty();
    }

    @Test
    void theExampleFilesAreValid() throws IOException {
        String everyLine = Files.readString(DEPLOY.resolve("cellfarm.yaml")).replaceAll("(?m)^#(?=\\w)", "");
        assertThat(Cli.run("config", "--config", Files.writeString(folder.resolve("all.yaml"), everyLine))
                        .out())
                .contains("farm.lab.example:1883");
        Path examples = Shell.ROOT.resolve("examples");
        assertThat(RackReader.read("rack.yaml", Files.readString(examples.resolve("rack.yaml")))
                        .channels())
                .hasSize(2);
        assertThat(Cli.run("regime", "check", examples.resolve("three-cycles.yaml"), "--cell-type", "nmc-20ah")
                        .status())
                .isZero();
    }

    private static JsonNode dashboard() throws IOException {
        return Json.read(Files.readString(DEPLOY.resolve("grafana/dashboard.json")), JsonNode.class);
    }

    private static List<Path> units() throws IOException {
        try (Stream<Path> units = Files.list(DEPLOY.resolve("systemd"))) {
            return units.toList();
        }
    }
}
