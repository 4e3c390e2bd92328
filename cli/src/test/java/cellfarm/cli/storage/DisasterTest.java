package cellfarm.cli.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes and the embedded database, from a backup under load to the loss of the disk and beyond. */
class DisasterTest {
    private static final String SHORT = "Charge at 10 A for 20 seconds (10 ms period)";
    private static final String ENDLESS = "Charge at 0.5 A for 10 hours (20 ms period)";

    @TempDir
    Path folder;

    private FarmClient client;

    @Test
    void finishedRunsExportTheSameBytesAndTheOthersGoOn() throws IOException {
        Needs.time();
        Path data = folder.resolve(DataFolder.DEFAULT);
        Path backup = folder.resolve("under load.zip");
        try (Spawned simulator = Spawned.start(
                folder, Map.of(), "simulator", "--channels", 3, "--speed", 10, "--write-rack", "rack.yaml")) {
            simulator.await("Wrote");
            List<Long> finished;
            long known;
            long unknown;
            long waiting;
            try (Spawned up = up()) {
                finished = List.of(submit("sim-01", SHORT), submit("sim-02", "Sweep from 10 Hz to 1 Hz at 2 A"));
                finished.forEach(run -> awaitState(run, "finished"));
                known = submit("sim-01", ENDLESS);
                long ending = submit("sim-02", ENDLESS);
                waiting = submit("sim-02", SHORT);
                awaitMoreSamples(known);
                awaitMoreSamples(ending);

                Cli.run("backup", backup, "--data", data, "--json").json();

                export(finished, "before");
                client.act(ending, "stop");
                awaitState(waiting, "finished");
                unknown = submit("sim-03", ENDLESS);
                awaitMoreSamples(unknown);
                awaitMoreSamples(known);
                assertThat(up.interrupt().err()).doesNotContain("Exception");
            }
            Files.move(data.resolve("postgres"), folder.resolve("lost"));
            assertThat(Cli.run("restore", backup, "--data", data).out()).contains("Every channel is drained");
            assertThat(Cli.run("verify", "--data", data).out()).contains("All is intact");

            try (Spawned up = up()) {
                export(finished, "after");
                for (String name : folder.resolve("before").toFile().list()) {
                    assertThat(folder.resolve("after/" + name))
                            .hasSameBinaryContentAs(folder.resolve("before/" + name));
                }
                assertThat(folder.resolve("before").toFile().list()).hasSize(4);
                assertThat(client.run(waiting).path("state").asText()).isEqualTo("stopped");
                assertTheLabGoesOn(known, unknown);
                assertThat(Cli.run("verify", "--data", data).out()).contains("All is intact", "A restore has cost");
                assertThat(Cli.run("salvage", "--data", data, "--json").json().findValuesAsText("channel"))
                        .contains("ch03");
                assertThat(Cli.run("jobs", "--data", data, "--json").json().path("parked"))
                        .as(up.output())
                        .isEmpty();
            }
        }
    }

    private void assertTheLabGoesOn(long known, long unknown) {
        awaitMoreSamples(known);
        assertThat(client.run(known).path("gaps").asInt()).isPositive();
        client.act(known, "stop");
        client.act(unknown, "stop");
        List<Long> next = List.of(submit("sim-01", SHORT), submit("sim-02", SHORT), submit("sim-03", SHORT));
        List.of("ch01", "ch02", "ch03")
                .forEach(channel -> Cli.run(
                                "drain", channel, "--undo", "--data", folder.resolve(DataFolder.DEFAULT), "--json")
                        .json());
        for (long run : next) {
            awaitState(run, "finished");
            assertThat(client.run(run).path("charge_ah").asDouble()).isCloseTo(200 / 3600.0, withinPercentage(1));
        }
    }

    private Spawned up() throws IOException {
        Spawned up = Spawned.start(folder, Map.of(), "up", "--rack", "rack.yaml", "--port", 0);
        try {
            up.await("is up");
            DataFolder files = new DataFolder(folder.resolve(DataFolder.DEFAULT));
            client = new FarmClient(
                    URI.create(files.read("url").orElseThrow()),
                    files.read("admin.token").orElseThrow());
            Eventually.until("the rack is known", () -> client.channels().size() == 3);
            return up;
        } catch (AssertionError | RuntimeException e) {
            up.close();
            throw e;
        }
    }

    private long submit(String cell, String step) {
        return client.submit(RegimeSource.of("test.yaml", "name: test\nsteps:\n  - " + step), cell);
    }

    private void awaitState(long run, String state) {
        Eventually.until("run " + run + " is " + state, () -> {
            JsonNode found = client.run(run);
            assertThat(found.path("state").asText()).as("%s", found).isNotIn("failed", "tripped");
            return found.path("state").asText().equals(state);
        });
    }

    private void awaitMoreSamples(long run) {
        long before = client.run(run).path("samples").asLong();
        Eventually.until(
                "run " + run + " records", () -> client.run(run).path("samples").asLong() > before + 1500);
    }

    private void export(List<Long> runs, String name) throws IOException {
        Path into = Files.createDirectory(folder.resolve(name));
        runs.forEach(run -> client.export(run, into.resolve(run + ".bdf.csv")));
    }
}
