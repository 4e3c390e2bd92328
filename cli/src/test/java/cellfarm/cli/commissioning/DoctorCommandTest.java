package cellfarm.cli.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.instrument.Finding;
import cellfarm.agent.journal.FileJournal;
import cellfarm.agent.rack.CertificateFile;
import cellfarm.cli.Cli;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.simulator.ServedUnit;
import cellfarm.core.message.Json;
import cellfarm.core.testing.PtyPair;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The doctor and the halt, over real sockets and terminals. */
class DoctorCommandTest {
    @TempDir
    Path folder;

    private final SourceMeterBench keithley = Benches.keithley();
    private final SimulatedBench amplifier = Benches.amplifier();

    @Test
    void bothKindsPassAtZeroCurrentAndTheTrafficIsLogged() throws IOException {
        try (PtyPair cable = PtyPair.open(folder);
                ServedUnit first = ServedUnit.on(cable.far(), keithley);
                ServedUnit second = ServedUnit.overTcp(amplifier, 4)) {
            Path rack = Benches.rack(
                    folder, Benches.keithleyAt(cable.near()), "speed: 4, port: '" + second.address() + "'");

            JsonNode report = doctor(rack, "--traffic-log", folder.resolve("logs"));

            assertThat(results(report, "ch1"))
                    .as(first.address())
                    .contains(
                            "model ok",
                            "error queue ok",
                            "zero current ok",
                            "cell ok",
                            "temperature warning",
                            "calibration warning")
                    .noneMatch(result -> result.endsWith("failed"));
            assertThat(results(report, "ch2"))
                    .contains("echo ok", "sine fields ok", "lists ok", "zero current ok", "temperature ok")
                    .noneMatch(result -> result.endsWith("failed"));
            assertThat(List.of(keithley.cell(), amplifier.cell()))
                    .allMatch(cell -> Math.abs(cell.netChargeAh()) < 1e-8);
            assertThat(Files.readString(folder.resolve("logs/ch1.log"))).contains("> :OUTP:SMOD HIMP\\r", "MODEL 2400");
        }
    }

    @Test
    void aUnitThatIsBeingDrivenHearsNothing() throws IOException {
        try (PtyPair cable = PtyPair.open(folder);
                ServedUnit first = ServedUnit.on(cable.far(), keithley);
                ServedUnit second = ServedUnit.overTcp(amplifier, 1)) {
            Path rack = Benches.rack(
                    folder, Benches.keithleyAt(cable.near()), "port: '" + second.address() + "'", "port: absent");
            List<AutoCloseable> held = List.of(
                    Benches.play(rack, 0),
                    Benches.play(rack, 1),
                    FileJournal.open(AgentHost.journalOf(folder.resolve("agent"), "ch3"), 1 << 24));

            JsonNode report = doctor(rack, "--traffic-log", folder.resolve("logs"));
            Cli calibration = Cli.run(
                    "calibrate",
                    "--rack",
                    rack,
                    "--data",
                    folder,
                    "--channel",
                    "ch2",
                    "--cell-type",
                    "li-ion-800mah",
                    "--reference",
                    "x");

            assertThat(List.of("ch1", "ch2", "ch3"))
                    .as(first.address())
                    .allMatch(name -> results(report, name).contains("instrument skipped"));
            assertThat(folder.resolve("logs/ch2.log")).doesNotExist();
            assertThat(calibration.err()).contains("Stop the agent first");
            assertThat(List.of(keithley.isOutputOn(), amplifier.isOutputOn())).containsOnly(true);
            assertThat(held).allSatisfy(AutoCloseable::close);
        }
    }

    @Test
    void haltSwitchesOffWhatADeadAgentLeftDespiteAMissingUnitAndDamagedCalibrations() throws IOException {
        try (ServedUnit first = ServedUnit.overTcp(keithley, 1);
                ServedUnit second = ServedUnit.overTcp(amplifier, 1)) {
            Path rack = Benches.rack(
                    folder,
                    Benches.keithleyAt(first.address()),
                    "port: '" + second.address() + "'",
                    "port: '" + folder.resolve("absent") + "'");
            Benches.play(rack, 0).close();
            Benches.play(rack, 1).close();
            assertThat(results(doctor(rack), "ch1")).contains("output failed");
            assertThat(List.of(keithley.isOutputOn(), amplifier.isOutputOn())).containsOnly(true);
            Files.writeString(CertificateFile.beside(rack), "{");

            Cli halt = Cli.run("halt", "--rack", rack, "--json");

            assertThat(halt.status()).isOne();
            assertThat(Json.read(halt.out(), JsonNode.class).path("units").findValuesAsText("confirmed"))
                    .containsExactly("true", "true", "false");
            assertThat(List.of(keithley.isOutputOn(), amplifier.isOutputOn())).containsOnly(false);
            assertThat(Cli.run("halt", "--rack", Benches.rack(folder, Benches.keithleyAt(first.address())))
                            .status())
                    .isZero();
        }
    }

    @Test
    void aDatabaseIsLookedAtWithoutBeingChanged() {
        String url = TestDatabase.freshUrl();
        DataFolder data = new DataFolder(folder);

        assertThat(HostChecks.database(data, Optional.of(url)).get(0).detail()).endsWith("schema 0");
        assertThat(HostChecks.database(data, Optional.of(url)).get(0).detail()).endsWith("schema 0");
        try (Database database = Database.open(url)) {
            assertThat(HostChecks.database(data, Optional.of(url)).get(0).status())
                    .isEqualTo(Finding.Status.OK);
            database.jdbi()
                    .useHandle(
                            sql -> sql.execute(
                                    "INSERT INTO flyway_schema_history SELECT 999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'x', now(), 1, true"));
        }
        assertThat(HostChecks.database(data, Optional.of(url)).get(0).status()).isEqualTo(Finding.Status.FAILED);
        assertThat(HostChecks.database(data, Optional.of(url.replaceFirst("/\\w+(\\?|$)", "/absent$1"))))
                .singleElement()
                .asString()
                .contains("FAILED", "absent");
    }

    @Test
    void aWrongClockAndAPoorDiskAreNamed() throws IOException {
        DataFolder data = new DataFolder(folder);
        Files.createDirectories(data.agent());

        assertThat(HostChecks.clock(data, Instant.EPOCH).detail()).contains("in the past");
        assertThat(HostChecks.clock(data, Instant.now().minus(Duration.ofHours(1)))
                        .detail())
                .contains("earlier than the journals");
        assertThat(HostChecks.disk(folder, 0.5, "ext4", Duration.ZERO).status()).isEqualTo(Finding.Status.FAILED);
        assertThat(HostChecks.disk(folder, 50, "tmpfs", Duration.ZERO).detail()).contains("in memory");
        assertThat(HostChecks.disk(folder, 50, "ext4", Duration.ofSeconds(2)).remedy())
                .contains("faster disk");
        assertThat(HostChecks.disk(new DataFolder(Files.createFile(folder.resolve("file"))))
                        .detail())
                .contains("cannot write");
    }

    private JsonNode doctor(Path rack, Object... options) {
        return Json.read(
                Cli.run(Stream.concat(
                                        Stream.of("doctor", "--json", "--rack", rack, "--data", folder),
                                        Stream.of(options))
                                .toArray())
                        .out(),
                JsonNode.class);
    }

    private static List<String> results(JsonNode report, String subject) {
        return report.path("checks").findParents("subject").stream()
                .filter(check -> check.path("subject").asText().equals(subject))
                .map(check -> check.path("check").asText() + " "
                        + check.path("status").asText())
                .toList();
    }
}
