package cellfarm.cli.bench;

import cellfarm.core.sample.ChunkCodec;
import cellfarm.schema.Database;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench ingest}. */
@Command(
        name = "ingest",
        description = "Prepared chunks through MQTT, the orchestrator and a commit, beside a row for each sample.")
final class IngestBench extends Benchmark {
    private static final int CHANNELS_A_CONNECTION = 1000;
    private static final int BASELINE_CHUNKS_A_COMMIT = 100;
    private static final double LONGEST_WARM_UP_S = 30;
    private static final double LONGEST_BASELINE_S = 10;

    @Option(names = "--seconds", paramLabel = "S", description = "How long to measure (default: 20).")
    private double seconds = 20;

    @Option(names = "--channels", paramLabel = "N", description = "How many send (default: ${DEFAULT-VALUE}).")
    private int channels = 1000;

    private final Map<Long, byte[]> payloads = new ConcurrentHashMap<>();

    @Override
    void checkOptions() {
        requireRange("--seconds", seconds, 1, 600);
        requireRange("--channels", channels, 1, 20_000);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        PreparedRuns prepared = new PreparedRuns(farm.database(), Signal.REST);
        console.say("Baseline: a row for each sample, by binary COPY.");
        SampleRows rows = new SampleRows(farm.database(), prepared);
        long startNanos = System.nanoTime();
        do {
            rows.append(BASELINE_CHUNKS_A_COMMIT, channels);
        } while (secondsSince(startNanos) < Math.min(seconds, LONGEST_BASELINE_S));
        double baselinePerS = rows.samples() / secondsSince(startNanos);
        double baselineBytes = (double) farm.number("SELECT pg_total_relation_size('sample_rows')") / rows.samples();
        rows.drop();

        console.say("Chunks from " + channels + " channels, through MQTT.");
        List<Feeder> feeders = feed(farm, prepared);
        LongSupplier acknowledged =
                () -> feeders.stream().mapToLong(Feeder::acknowledgedChunks).sum();
        LongSupplier sent = () -> feeders.stream().mapToLong(Feeder::sentChunks).sum();
        Thread.sleep((long) (1000 * Math.min(1.5 * seconds, LONGEST_WARM_UP_S)));
        long before = acknowledged.getAsLong();
        startNanos = System.nanoTime();
        Thread.sleep((long) (1000 * seconds));
        double perS = (double) (acknowledged.getAsLong() - before) * Signal.CHUNK_SAMPLES / secondsSince(startNanos);
        feeders.forEach(Feeder::stopSending);
        farm.await("the last acknowledgements", () -> acknowledged.getAsLong() == sent.getAsLong());

        console.say("Reading it back.");
        long samples = sent.getAsLong() * Signal.CHUNK_SAMPLES;
        return new Figures()
                .add("samples_per_s", "Samples a second, acknowledged after commit", perS, 0)
                .add("baseline_samples_per_s", "  baseline, a row each", baselinePerS, 0)
                .add("times_baseline", "  times the baseline", perS / baselinePerS, 1)
                .count("samples", "Samples sent", samples)
                .lost(samples - samplesReadBack(farm.database()))
                .add(
                        "payload_bytes_per_sample",
                        "Bytes a sample in the chunk",
                        (double) farm.number("SELECT sum(length(payload)) FROM chunks") / samples,
                        2)
                .add("disk_bytes_per_sample", "Bytes a sample on disk", (double) farm.chunkBytesOnDisk() / samples, 2)
                .add("baseline_disk_bytes_per_sample", "  baseline", baselineBytes, 1)
                .count("channels", "Channels", channels);
    }

    private List<Feeder> feed(ScratchFarm farm, PreparedRuns prepared) {
        List<Feeder> feeders = new ArrayList<>();
        for (int first = 0; first < channels; first += CHANNELS_A_CONNECTION) {
            List<PreparedRuns.Run> runs = prepared.start(first, Math.min(CHANNELS_A_CONNECTION, channels - first));
            feeders.add(new Feeder(
                    farm.standIn(farm.orchestrator()),
                    runs,
                    channels,
                    second -> payloads.computeIfAbsent(second, unused -> ChunkCodec.encode(prepared.chunk(second)))));
        }
        for (int first = 0; first < channels; first += CHANNELS_A_CONNECTION) {
            feeders.get(first / CHANNELS_A_CONNECTION)
                    .start(PreparedRuns.hello(first, Math.min(CHANNELS_A_CONNECTION, channels - first), 1));
        }
        return feeders;
    }

    /** Only a chunk that is byte for byte what was sent counts, and by its stored summary. */
    private long samplesReadBack(Database database) {
        return database.jdbi()
                .inTransaction(sql -> sql.select("SELECT sequence, samples, payload FROM chunks")
                        .setFetchSize(1000)
                        .map((row, context) -> Arrays.equals(
                                        row.getBytes(3),
                                        payloads.get(row.getLong(1) - PreparedRuns.OPENING_RECORDS - 1))
                                ? row.getLong(2)
                                : 0L)
                        .reduce(0L, Long::sum));
    }
}
