package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.cli.client.FarmClient;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.schema.Database;
import cellfarm.schema.embedded.EmbeddedPostgres;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three orchestrators, two workers and an agent of 16 channels as real processes, each of which is killed in turn. */
class ClusterTest {
    private static final int CHANNELS = 16;
    private static final String REGIME =
            "name: test\nsteps:\n- Discharge at 10 A for 15 s\n- Rest for 1 s\n- Charge at 10 A for 15 s\n- Rest for 1 s";
    private static final double UNBROKEN_AH = 10 * 15 / 3600.0;

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, RunRecord> journal = new TreeMap<>();
    private EmbeddedPostgres postgres;
    private Map<String, String> environment;

    @AfterEach
    void endAll() throws Exception {
        while (!started.isEmpty()) {
            started.pop().close();
        }
        if (postgres != null) {
            postgres.close();
        }
    }

    @Test
    void nothingIsLostWhateverDies() throws IOException {
        Needs.time();
        postgres = EmbeddedPostgres.start(folder.resolve("postgres"));
        environment = Map.of(Parts.DATABASE_VARIABLE, postgres.url());
        Spawned simulator = spawn("simulator", "--channels", CHANNELS, "--write-rack", "rack.yaml");
        Spawned first = orchestrator("a", 0);
        Spawned second = orchestrator("b", 0);
        Spawned worker = spawn("worker");
        spawn("worker");
        Stream.of(first, second, orchestrator("c", 0)).forEach(node -> node.await("is up"));
        simulator.await("Wrote");
        String nodes = Stream.of("a", "b", "c").map(this::mqtt).collect(Collectors.joining(","));
        Spawned agent = spawn("agent", "--rack", "rack.yaml", "--data", "a", "--orchestrator", nodes)
                .await("is up");
        awaitAllRunning();
        pauseAndResumeThroughAnotherNode();

        int firstPort = Integer.parseInt(mqtt("a").split(":")[1]);
        first.kill();
        reportFailover("kill -9");
        orchestrator("a", firstPort).await("is up");

        awaitAllRunning();
        second.signal("STOP");
        reportFailover("SIGSTOP");
        worker.kill();
        awaitAllRunning();
        second.signal("CONT");

        killAndRestartPostgres();
        awaitAllRunning();
        agent.kill();
        readJournals();
        spawn("agent", "--rack", "rack.yaml", "--data", "a", "--orchestrator", nodes)
                .await("is up");

        Eventually.until("every run is done", () -> client("b").runs().stream().allMatch(DemoProgress::isDone));
        List<JsonNode> runs = client("a").runs();
        assertThat(runs).allSatisfy(run -> {
            assertThat(run.path("state").asText()).as(run.toString()).isEqualTo("finished");
            assertThat(run.path("discharge_ah").asDouble()).isCloseTo(UNBROKEN_AH, withinPercentage(1));
            assertThat(run.path("charge_ah").asDouble()).isCloseTo(UNBROKEN_AH, withinPercentage(1));
        });
        assertThat(runs).anyMatch(run -> run.path("gaps").asInt() > 0);
        compareSamples(
                runs.stream().mapToLong(run -> run.path("samples").asLong()).sum());
    }

    private Spawned spawn(Object... args) throws IOException {
        Spawned process = Spawned.start(folder, environment, args);
        started.push(process::kill);
        return process;
    }

    private Spawned orchestrator(String name, int mqttPort) throws IOException {
        return spawn("orchestrator", "--data", name, "--port", 0, "--mqtt-port", mqttPort);
    }

    private String mqtt(String node) {
        return new DataFolder(folder.resolve(node)).read("mqtt").orElseThrow();
    }

    private FarmClient client(String node) {
        DataFolder files = new DataFolder(folder.resolve(node));
        return new FarmClient(
                URI.create(files.read("url").orElseThrow()),
                files.read("admin.token").orElseThrow());
    }

    /** Keeps a run queued behind each, so that every fault meets running channels however slow the machine is. */
    private void awaitAllRunning() {
        Eventually.until("every channel runs", () -> {
            try {
                List<JsonNode> channels = client("c").channels();
                channels.stream()
                        .filter(channel -> channel.path("queued_runs").asInt() == 0
                                && channel.at("/live/run/step_count").asInt(9) > 2)
                        .forEach(channel -> client("c")
                                .submit(
                                        RegimeSource.of("test.yaml", REGIME),
                                        channel.path("cell").asText()));
                return channels.stream()
                                .filter(channel ->
                                        channel.path("state").asText().equals("running")
                                                && !channel.path("stale").asBoolean())
                                .count()
                        == CHANNELS;
            } catch (ExplainedException databaseStillAway) {
                return false;
            }
        });
    }

    private void pauseAndResumeThroughAnotherNode() {
        long runId = client("c").channels().get(0).at("/live/run/id").asLong();
        for (String[] order : new String[][] {{"pause", "paused"}, {"resume", "running"}}) {
            Cli.run(order[0], runId, "--data", folder.resolve("c"), "--json").json();
            Eventually.until(
                    "it is " + order[1],
                    () -> client("b").run(runId).path("state").asText().equals(order[1]));
        }
    }

    private void reportFailover(String fault) {
        long startNanos = System.nanoTime();
        Eventually.until("another node hears every channel", () -> {
            double sinceS = (System.nanoTime() - startNanos) / 1e9;
            return client("c").channels().stream()
                    .allMatch(channel -> channel.at("/live/connected").asBoolean()
                            && channel.at("/live/age_s").asDouble() < sinceS - 0.1);
        });
        System.out.printf("Failover after %s: %.1f s%n", fault, (System.nanoTime() - startNanos) / 1e9);
    }

    private void killAndRestartPostgres() throws IOException {
        String url = postgres.url();
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(folder.resolve("postgres/cluster/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        List<ProcessHandle> all =
                Stream.concat(Stream.of(server), server.descendants()).toList();
        all.forEach(ProcessHandle::destroyForcibly);
        Eventually.until("PostgreSQL is dead", () -> all.stream().noneMatch(ProcessHandle::isAlive));
        postgres.close();
        postgres = EmbeddedPostgres.start(folder.resolve("postgres"));
        assertThat(postgres.url()).isEqualTo(url);
    }

    /** The runs are too short to fill a journal's file, so it holds every record since the agent started. */
    private void readJournals() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("a/agent/journals"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".log")).toList()) {
                for (ByteBuffer frames = ByteBuffer.wrap(Files.readAllBytes(file)); frames.hasRemaining(); ) {
                    byte[] batch = new byte[frames.getInt()];
                    frames.get(batch);
                    RecordBatch.decode(batch)
                            .forEach(record -> journal.put(record.runId() + "/" + record.sequence(), record));
                }
            }
        }
    }

    private void compareSamples(long reportedSamples) throws IOException {
        readJournals();
        journal.values().removeIf(record -> record.kind() != RunRecord.Kind.CHUNK);
        Map<String, String> journalled = new TreeMap<>();
        journal.forEach((key, record) -> journalled.put(key, checksum(record.payload())));
        long samples = journal.values().stream()
                .mapToLong(record -> ChunkCodec.decode(record.payload()).size())
                .sum();
        try (Database database = Database.open(postgres.url())) {
            Map<String, String> stored = database.jdbi()
                    .withHandle(sql -> sql.select("SELECT run_id || '/' || sequence, payload FROM chunks")
                            .map((row, context) -> Map.entry(row.getString(1), checksum(row.getBytes(2))))
                            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));

            assertThat(stored).isEqualTo(journalled);
        }
        assertThat(reportedSamples).isEqualTo(samples).isGreaterThan(CHANNELS * 500L);
    }

    private static String checksum(byte[] payload) {
        return UUID.nameUUIDFromBytes(payload).toString();
    }
}
