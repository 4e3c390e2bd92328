package cellfarm.cli.bench;

import cellfarm.core.message.Json;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench codec}. */
@Command(
        name = "codec",
        description = "Bytes a sample at rest, on a ramp and on a sine, beside the entropy of the noise.")
final class CodecBench extends Benchmark {
    private static final double TIMED_S = 1.5;

    @Option(names = "--chunks", paramLabel = "N", description = "Of each signal to store (default: ${DEFAULT-VALUE}).")
    private int chunks = 6000;

    @Override
    void checkOptions() {
        requireRange("--chunks", chunks, 60, 1_000_000);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException {
        Figures figures = new Figures();
        List<Chunk> all = new ArrayList<>();
        for (Signal signal : Signal.values()) {
            String name = Json.nameOf(signal);
            PreparedRuns prepared = new PreparedRuns(farm.database(), signal);
            List<PreparedRuns.Run> run = prepared.start(all.size(), 1);
            long diskBefore = farm.chunkBytesOnDisk();
            prepared.extend(run, 0, chunks);
            double samples = (double) chunks * Signal.CHUNK_SAMPLES;
            figures.add(
                            name + "_payload_bytes_per_sample",
                            "Bytes a sample, " + name + ": in the chunk",
                            farm.number("SELECT sum(length(payload)) FROM chunks WHERE run_id = "
                                            + run.get(0).id())
                                    / samples,
                            2)
                    .add(
                            name + "_disk_bytes_per_sample",
                            "  on disk",
                            (farm.chunkBytesOnDisk() - diskBefore) / samples,
                            2);
            if (signal == Signal.REST) {
                figures.add("entropy_bytes_per_sample", "  the noise's entropy", entropyBits(prepared.minute) / 8, 2);
            }
            all.addAll(prepared.minute);
        }
        List<byte[]> encoded = all.stream().map(ChunkCodec::encode).toList();
        return figures.add(
                        "encoded_samples_per_s",
                        "Samples a second, encoding",
                        rate(all, chunk -> ChunkCodec.encode(chunk).length),
                        0)
                .add(
                        "decoded_samples_per_s",
                        "Samples a second, decoding",
                        rate(encoded, payload -> ChunkCodec.decode(payload).size()),
                        0)
                .lost(Signal.CHUNK_SAMPLES
                        * IntStream.range(0, all.size())
                                .filter(at -> !Arrays.deepEquals(
                                        columns(all.get(at)), columns(ChunkCodec.decode(encoded.get(at)))))
                                .count());
    }

    /** The first round warms the code up. */
    private static <T> double rate(List<T> chunks, ToIntFunction<T> work) {
        double perS = 0;
        for (int round = 0; round < 2; round++) {
            long startNanos = System.nanoTime();
            long done = 0;
            while (secondsSince(startNanos) < TIMED_S) {
                done += chunks.stream().mapToInt(work).filter(size -> size > 0).count();
            }
            perS = (double) done * Signal.CHUNK_SAMPLES / secondsSince(startNanos);
        }
        return perS;
    }

    private static Object[] columns(Chunk chunk) {
        return new Object[] {
            chunk.timesMicros(), chunk.voltageCounts(), chunk.currentCounts(), chunk.temperatureCounts()
        };
    }

    /** Shannon's, of how often each count occurs in each column. */
    private static double entropyBits(List<Chunk> chunks) {
        double bits = 0;
        for (int column = 0; column < 2 + Sample.SENSORS; column++) {
            Map<Integer, Integer> occurrences = new HashMap<>();
            for (Chunk chunk : chunks) {
                for (int count : column == 0
                        ? chunk.voltageCounts()
                        : column == 1 ? chunk.currentCounts() : chunk.temperatureCounts()[column - 2]) {
                    occurrences.merge(count, 1, Integer::sum);
                }
            }
            double samples = (double) chunks.size() * Signal.CHUNK_SAMPLES;
            bits -= occurrences.values().stream()
                            .mapToDouble(times -> times / samples * Math.log(times / samples))
                            .sum()
                    / Math.log(2);
        }
        return bits;
    }
}
