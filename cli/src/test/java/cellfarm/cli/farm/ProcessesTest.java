package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.cli.client.FarmClient;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.core.testing.PtyPair;
import cellfarm.schema.TestDatabase;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessesTest {
    @TempDir
    Path folder;

    @Test
    void fourProcessesAreOneFarm() throws IOException {
        Needs.time();
        Map<String, String> outside = Map.of(Parts.DATABASE_VARIABLE, TestDatabase.freshUrl());
        Path data = folder.resolve(DataFolder.DEFAULT);
        try (Spawned simulator =
                        Spawned.start(folder, Map.of(), "simulator", "--channels", 2, "--write-rack", "rack.yaml");
                Spawned orchestrator = Spawned.start(folder, outside, "orchestrator", "--port", 0, "--mqtt-port", 0);
                Spawned worker = Spawned.start(folder, outside, "worker")) {
            simulator.await("Wrote");
            orchestrator.await("is up");
            worker.await("is up");
            try (Spawned agent = Spawned.start(folder, Map.of(), "agent", "--rack", "rack.yaml")) {
                agent.await("is up");
                FarmClient client = client(data);
                Eventually.until("the rack is known", () -> client.channels().size() == 2);
                long endless = submit(data, "sim-02", "Rest for 1 hour");
                long measured =
                        submit(data, "sim-01", "Charge at 10 A for 2 seconds", "Sweep from 100 Hz to 10 Hz at 2 A");

                Eventually.until("the run is analysed", () -> DemoProgress.isDone(client.run(measured)));
                assertThat(client.run(measured).path("state").asText()).isEqualTo("finished");
                assertThat(client.run(measured).path("points").size()).isGreaterThan(1);
                assertThat(Cli.run("status", "--data", data).out()).contains("sim-02", "running");
                Cli.run("stop", endless, "--data", data, "--json").json();
                Eventually.until(
                        "it has stopped",
                        () -> client.run(endless).path("state").asText().equals("stopped"));
                assertThat(data.resolve("postgres")).doesNotExist();
            }
        }
    }

    @Test
    void anInterruptHaltsTheOutputAndLeavesNoProcess() throws Exception {
        Path data = folder.resolve(DataFolder.DEFAULT);
        try (PtyPair cable = PtyPair.open(folder);
                ServedBench served = new ServedBench(cable.far())) {
            Files.writeString(
                    folder.resolve("rack.yaml"),
                    "channels:\n  - {name: ch01, port: '" + cable.near() + "', cell: {id: A1, type: nmc-20ah}}\n");
            try (Spawned up =
                    Spawned.start(folder, Map.of("JOURNAL_STREAM", "8:1"), "up", "--rack", "rack.yaml", "--port", 0)) {
                assertThat(up.await("is up").output())
                        .as("systemd's journal")
                        .contains("admin.token")
                        .doesNotContain("#token=");
                Eventually.until(
                        "the rack is known", () -> !client(data).channels().isEmpty());
                submit(data, "A1", "Charge at 10 A until 4.1 V");
                Eventually.until("current flows", () -> served.bench.cell().currentA() > 9);
                ProcessHandle postgres = ProcessHandle.of(postmasterPid(data)).orElseThrow();

                Cli ended = up.interrupt();

                assertThat(served.bench.isOutputOn()).isFalse();
                assertThat(ended.err()).isEmpty();
                Eventually.until("PostgreSQL is gone", () -> !postgres.isAlive());
            }
        }
    }

    private static long postmasterPid(Path data) throws IOException {
        try (Stream<Path> paths = Files.walk(data.resolve("postgres"), 2)) {
            Path file = paths.filter(path -> path.endsWith("postmaster.pid"))
                    .findFirst()
                    .orElseThrow();
            return Long.parseLong(Files.readAllLines(file).get(0));
        }
    }

    private static FarmClient client(Path data) {
        DataFolder files = new DataFolder(data);
        return new FarmClient(
                URI.create(files.read("url").orElseThrow()),
                files.read("admin.token").orElseThrow());
    }

    private long submit(Path data, String cell, String... steps) throws IOException {
        Path regime = Files.writeString(
                folder.resolve("regime.yaml"), "name: test\nsteps:\n  - " + String.join("\n  - ", steps));
        return Cli.run("submit", regime, "--cell", cell, "--data", data, "--json")
                .json()
                .findValue("id")
                .asLong();
    }
}
