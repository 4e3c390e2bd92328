package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's own text against a whole farm. */
class PythonExampleTest {
    private static final Path MANUAL = Path.of(System.getProperty("cellfarm.root"), "docs/api.md");

    @TempDir
    Path folder;

    @Test
    void itMeasuresACellsCapacity() throws Exception {
        Needs.time();
        Matcher example = Pattern.compile("(?s)```python\n(.*?)```").matcher(Files.readString(MANUAL));
        assertThat(example.find()).isTrue();
        Path script = Files.writeString(folder.resolve("example.py"), example.group(1));
        Path output = folder.resolve("output");
        ProcessBuilder python = new ProcessBuilder(Needs.program("python3").toString(), script.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        Path data = folder.resolve("data");

        try (Spawned demo =
                Spawned.start(folder, Map.of(), "demo", "--channels", 1, "--speed", "max", "--data", data)) {
            demo.await("Watch the rack");
            Eventually.until(
                    "the rack holds a cell",
                    () -> Cli.run("status", "--data", data, "--json").out().contains("\"regime\""));
            String url = Files.readString(data.resolve("url")).strip();
            String token = Files.readString(data.resolve("admin.token")).strip();
            python.environment().putAll(Map.of("CELLFARM_URL", url, "CELLFARM_TOKEN", token, "no_proxy", "*"));
            Process running = python.start();
            try {
                assertThat(running.waitFor(5, TimeUnit.MINUTES)).isTrue();
            } finally {
                running.destroyForcibly();
            }

            String said = Files.readString(output).strip();
            assertThat(said).matches("\\S+ finished [\\d.]+ Ah");
            FarmClient client = new FarmClient(URI.create(url), token);
            assertThat(Double.parseDouble(said.split(" ")[2]))
                    .isCloseTo(client.run(1).path("capacity_ah").asDouble(), within(0.1));
            assertThat(Contract.breaches("Run", client.run(1))).isEmpty();
            assertThat(Contract.breaches("Channel", client.channels().get(0))).isEmpty();
        }
    }
}
