package cellfarm.cli.commissioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.rack.CertificateFile;
import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.cli.client.ServedFarm;
import cellfarm.cli.farm.RackOption;
import cellfarm.cli.simulator.ServedUnit;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Certificate;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.core.testing.PtyPair;
import cellfarm.orchestrator.commissioning.CalibrationChore;
import cellfarm.schema.TestRun;
import cellfarm.schema.queue.Channels;
import cellfarm.simulator.sourcemeter.MeterError;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrateCommandTest {
    @TempDir
    Path folder;

    @Test
    void aScriptedCalibrationIsVersionedAndUsedByTheAgent() throws IOException {
        SourceMeterBench bench = Benches.keithley();
        bench.plant(new MeterError(1.01, 0, 0.98, 0.002));
        // The simulated unit's limit is 1 mA generous.
        Path meter = Files.writeString(folder.resolve("my meter"), """
                #!/bin/sh
                case $1 in
                  short) echo skip; printf '0\\n+4.01E-01\\n-401 mA\\n' > "$0.left" ;;
                  voltage) echo VOLTS ;;
                  current) head -n 1 "$0.left"; tail -n +2 "$0.left" > "$0.rest"; mv "$0.rest" "$0.left" ;;
                esac
                """.replace(
                        "VOLTS", Double.toString(bench.cell().voltageV())));
        assertThat(meter.toFile().setExecutable(true)).isTrue();
        try (ServedUnit unit = ServedUnit.overTcp(bench, 4)) {
            Path rack = Benches.rack(
                    folder,
                    Benches.keithleyAt(unit.address())
                            + ", speed: 4, cell: {id: A, type: li-ion-800mah}, calibration: {current_gain: 1.05}");
            CertificateFile.EMPTY.plus(certificate(1, Instant.EPOCH)).write(CertificateFile.beside(rack));
            assertThat(Cli.run("calibrate", "--rack", rack).out()).contains("overdue");

            JsonNode made = Cli.run(
                            "calibrate",
                            "--rack",
                            rack,
                            "--channel",
                            "ch1",
                            "--reference",
                            "DMM 7",
                            "--meter",
                            meter,
                            "--data",
                            folder,
                            "--json")
                    .json();

            assertThat(made.path("version").asInt()).isEqualTo(2);
            assertThat(made.path("serial_number").asText()).isEqualTo("1000007");
            assertThat(bench.isOutputOn()).isFalse();
            assertThat(Cli.run("calibrate", "--rack", rack, "--json").json().path("certificates"))
                    .hasSize(2);
            HostedChannel hosted = HostedChannel.of(
                    new RackOption(rack, null).read().channels().get(0));
            assertThat(hosted.certificates()).extracting(Certificate::version).containsExactly(2);
            assertThat(hosted.instrument().calibration().current().toUnits((0.98 * 0.8 + 0.002) / 1e-7))
                    .isCloseTo(0.8, withinPercentage(0.05));
            assertThat(hosted.instrument().calibration().voltage().toUnits(1.01 * 3e6))
                    .isCloseTo(3, withinPercentage(0.05));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --channel ch2 | no channel 'ch2'
        --channel ch1 | give --cell-type
        --channel ch1 --cell-type nmc-20ah | name the meter
        --channel ch1 --cell-type nmc-20ah --reference x --current 2A | from 1 mA to 1.050 A
        --channel ch1 --cell-type nmc-20ah --reference x --current 2V | --current
        --channel ch1 --cell-type nmc-20ah --reference x --unit 2 | --unit from 1 to 1
        --channel ch1 --cell-type nmc-20ah --reference x --valid-days 0 | --valid-days
        --channel ch1 --cell-type nmc-20ah --reference x --meter nothing | --meter must be
        """)
    void badOptionsAreRefusedBeforeAnyPortIsOpened(String options, String told) throws IOException {
        Path rack =
                Benches.rack(folder, Benches.keithleyAt(folder.resolve("absent").toString()));

        Cli result = Cli.run(Stream.concat(Stream.of("calibrate", "--rack", rack), Stream.of(options.split(" ", -1)))
                .toArray());

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(told);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        "format" : 1 | "format" : 2 | newer cellfarm
        "current_gain" : 1.0 | "current_gain" : 10.0 | too large
        "current_offset_a" | "current_ofset_a" | not a whole file
        "version" : 1 | "version" : null | not a whole file
        "certificates" : [ | "certificates" : [ null, | not a whole file
        """)
    void aDamagedFileOfCalibrationsIsRefused(String good, String bad, String told) throws IOException {
        Path rack = Benches.rack(folder, Benches.keithleyAt("absent"));
        Path kept = CertificateFile.beside(rack);
        CertificateFile.EMPTY.plus(certificate(1, Instant.EPOCH)).write(kept);
        Files.writeString(kept, Files.readString(kept).replace(good, bad));

        Cli result = Cli.run("calibrate", "--rack", rack);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("rack.calibrations.json", told);
    }

    @Test
    void theFarmKnowsWhatIsDueAndWhatEachRunUsed() throws Exception {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Certificate old = certificate(1, now.minus(Duration.ofDays(1)));
        Certificate renewed = certificate(2, now.plus(Duration.ofDays(10)));
        try (ServedFarm farm = new ServedFarm()) {
            long runId = TestRun.assigned(farm.database, "A", "ch1")
                    .add(new RunEvent.Started(0, now, TestRun.CALIBRATION, List.of(old)))
                    .add(new RunEvent.StateChanged(5, RunState.PAUSED, "", Totals.ZERO))
                    .add(new RunEvent.StateChanged(9, RunState.RUNNING, "", Totals.ZERO, List.of(renewed)))
                    .store(farm.database)
                    .id();
            farm.addChannel("ch2");
            CalibrationChore chore = new CalibrationChore(farm.database, Clock.SYSTEM);

            for (Certificate inUse : List.of(old, old, renewed)) {
                new Channels(farm.database)
                        .register(new Hello(
                                "bench",
                                null,
                                List.of(new Hello.Channel(
                                        "ch1",
                                        TestRun.CAPABILITIES,
                                        new Hello.Cell("A", "nmc-20ah"),
                                        List.of(inUse)))));
                chore.step();
            }

            assertThat(get(farm, "/calibrations").findValuesAsText("state")).containsExactly("due_soon", "never");
            assertThat(get(farm, "/channels/ch1/calibrations").findValuesAsText("version"))
                    .containsExactly("2", "1");
            assertThat(get(farm, "/runs/" + runId + "/calibrations").findValuesAsText("version"))
                    .containsExactly("1", "2");
            List<String> notices = farm.database
                    .jdbi()
                    .withHandle(sql -> sql.select("SELECT message FROM notices WHERE kind = 'action' ORDER BY id")
                            .mapTo(String.class)
                            .list());
            assertThat(notices)
                    .satisfiesExactly(
                            first -> assertThat(first).contains("calibration 1 of ch1 was due"),
                            second -> assertThat(second).contains("calibration 2 of ch1 is due"));
        }
    }

    private static JsonNode get(ServedFarm farm, String path) throws Exception {
        return Json.read(farm.request("GET", "/api/v1" + path, farm.token, "").body(), JsonNode.class);
    }

    private static Certificate certificate(int version, Instant dueAt) {
        return new Certificate(
                "ch1",
                1,
                version,
                KeithleyDriver.NAME,
                "",
                dueAt.minus(Duration.ofDays(365)),
                dueAt,
                "meter",
                1,
                0,
                1,
                0,
                List.of());
    }

    @Test
    void ctrlCSwitchesTheTestCurrentOff() throws IOException {
        Needs.time();
        SourceMeterBench bench = Benches.keithley();
        Path meter = Files.writeString(folder.resolve("meter"), """
                #!/bin/sh
                case $1 in
                  short) echo skip ;;
                  voltage) echo 3.82 ;;
                  current) if [ -e "$0.zeroed" ]; then while kill -0 $PPID; do sleep 1; done; fi; touch "$0.zeroed"; echo 0 ;;
                esac
                """);
        assertThat(meter.toFile().setExecutable(true)).isTrue();
        try (PtyPair cable = PtyPair.open(folder);
                ServedUnit unit = ServedUnit.on(cable.far(), bench);
                Spawned command = Spawned.start(
                        folder,
                        Map.of(),
                        "calibrate",
                        "--rack",
                        Benches.rack(folder, Benches.keithleyAt(cable.near())),
                        "--channel",
                        "ch1",
                        "--cell-type",
                        "li-ion-800mah",
                        "--reference",
                        unit.address(),
                        "--meter",
                        meter)) {
            command.await("current: 0");
            Eventually.until("the test current flows", () -> bench.cell().currentA() > 0.3);

            command.interrupt();

            assertThat(bench.isOutputOn()).isFalse();
            assertThat(folder.resolve("rack.calibrations.json")).doesNotExist();
        }
    }
}
