package cellfarm.cli.bench;

import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.Parts;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Totals;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench lab}. */
@Command(
        name = "lab",
        description = "Thousands of slow channels on two orchestrators and a worker, then an emergency stop of all.")
final class LabBench extends Benchmark {
    private static final int CHANNELS_AN_AGENT = 32;
    private static final int SAMPLES_A_CHUNK = 3;
    private static final int LOOKS = 10;
    private static final int DRAIN_S = 60;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to warm up, and then to measure (default: ${DEFAULT-VALUE}).")
    private int seconds = 60;

    @Option(names = "--channels", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int channels = 2560;

    private final Map<Long, byte[]> payloads = new ConcurrentHashMap<>();

    @Override
    void checkOptions() {
        requireRange("--seconds", seconds, 1, 3600);
        requireRange("--channels", channels, 1, 20_000);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        console.say("Connecting " + channels + " channels, and warming up.");
        PreparedRuns prepared = new PreparedRuns(farm.database(), Signal.REST);
        List<PreparedRuns.Run> runs = prepared.start(0, channels);
        List<Parts.Orchestrator> nodes = List.of(farm.orchestrator(), farm.secondOrchestrator());
        long originNanos = System.nanoTime();
        List<SlowChannels> agents = connect(farm, prepared, runs, nodes, originNanos);
        double connectingS = secondsSince(originNanos);
        farm.parts.worker(farm.database());
        FarmClient client = farm.client();
        farm.await(
                "every channel's first report",
                () -> client.connection.get("channels").findValues("live").stream()
                        .noneMatch(JsonNode::isNull));
        Thread.sleep(1000L * seconds);

        console.say("Measuring for " + seconds + " s.");
        DescriptiveStatistics listingS = new DescriptiveStatistics();
        DescriptiveStatistics agesS = new DescriptiveStatistics();
        double cpuBeforeS = cpuS();
        long startNanos = System.nanoTime();
        for (int look = 1; look <= LOOKS; look++) {
            Thread.sleep(Math.max(0, (long) (1000 * ((double) look * seconds / LOOKS - secondsSince(startNanos)))));
            double askedS = secondsSince(originNanos);
            JsonNode rack = client.connection.get("channels");
            double answeredS = secondsSince(originNanos);
            listingS.addValue(answeredS - askedS);
            rack.findValues("live")
                    .forEach(live -> agesS.addValue(
                            answeredS - live.at("/run/test_time_s").asDouble()));
        }
        Figures figures = new Figures()
                .count("channels", "Channels", channels)
                .add("connecting_s", "To connect them all, s", connectingS, 1)
                .add(
                        "busy_cores",
                        "Cores kept busy, with PostgreSQL and the load",
                        (cpuS() - cpuBeforeS) / secondsSince(startNanos),
                        2)
                .add("listing_s", "To list the rack, s: median", listingS.getPercentile(50), 2)
                .add("oldest_report_s", "  the oldest report in a list, s", agesS.getMax(), 2)
                .count(
                        "soc_behind_chunks",
                        "Most chunks of 30 s that wait for a SoC filter",
                        farm.number("SELECT max(stored_sequence - greatest(sequence, " + PreparedRuns.OPENING_RECORDS
                                + ")) FROM soc_filters JOIN runs ON id = run_id"));
        stopAll(client, agents, figures);
        long samples = SAMPLES_A_CHUNK
                * agents.stream().mapToLong(SlowChannels::sentChunks).sum();
        LongSupplier missing = () -> samples - farm.number("SELECT sum(samples) FROM runs");
        long stoppedNanos = System.nanoTime();
        farm.await("the last chunks", () -> missing.getAsLong() == 0 || secondsSince(stoppedNanos) > DRAIN_S);
        return figures.lost(missing.getAsLong());
    }

    /** Through the first orchestrator, which must pass half the halts on to the other. */
    private void stopAll(FarmClient client, List<SlowChannels> agents, Figures figures) {
        long startNanos = System.nanoTime();
        JsonNode answer = client.connection.send("POST", "estop", BodyPublishers.noBody());
        double confirmedS = secondsSince(startNanos);
        int halted = agents.stream().mapToInt(SlowChannels::haltedChannels).sum();
        if (halted < channels || answer.path("halted").size() < channels) {
            throw new ExplainedException("the emergency stop reached " + halted + " of " + channels + " channels, and "
                    + answer.path("halted").size() + " confirmed it in time:\n" + figures);
        }
        long lastNanos =
                agents.stream().mapToLong(SlowChannels::lastHaltNanos).max().orElseThrow();
        figures.add(
                        "estop_reached_s",
                        "Emergency stop, s: until the last channel has it",
                        (lastNanos - startNanos) / 1e9,
                        2)
                .add("estop_confirmed_s", "  until all are confirmed", confirmedS, 2);
    }

    private List<SlowChannels> connect(
            ScratchFarm farm,
            PreparedRuns prepared,
            List<PreparedRuns.Run> runs,
            List<Parts.Orchestrator> nodes,
            long originNanos) {
        List<SlowChannels> agents = new ArrayList<>();
        for (int first = 0; first < channels; first += CHANNELS_AN_AGENT) {
            int count = Math.min(CHANNELS_AN_AGENT, channels - first);
            SlowChannels agent = new SlowChannels(
                    farm.standIn(nodes.get(agents.size() % nodes.size())),
                    runs.subList(first, first + count),
                    index -> payloads.computeIfAbsent(index, unused -> sparseChunk(prepared.minute.get(0), index)),
                    originNanos);
            agent.start(PreparedRuns.hello(first, count, 1));
            agents.add(agent);
        }
        return agents;
    }

    private static byte[] sparseChunk(Chunk dense, long index) {
        long periodMicros = 1_000_000 * SlowChannels.CHUNK_S / SAMPLES_A_CHUNK;
        return ChunkCodec.encode(new Chunk(
                1,
                dense.calibration(),
                Totals.ZERO,
                Totals.ZERO,
                LongStream.range(0, SAMPLES_A_CHUNK)
                        .map(row -> (index * SAMPLES_A_CHUNK + row) * periodMicros)
                        .toArray(),
                Arrays.copyOf(dense.voltageCounts(), SAMPLES_A_CHUNK),
                Arrays.copyOf(dense.currentCounts(), SAMPLES_A_CHUNK),
                Arrays.stream(dense.temperatureCounts())
                        .map(counts -> Arrays.copyOf(counts, SAMPLES_A_CHUNK))
                        .toArray(int[][]::new)));
    }
}
