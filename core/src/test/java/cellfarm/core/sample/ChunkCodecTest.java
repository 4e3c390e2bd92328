package cellfarm.core.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChunkCodecTest {
    @Property(seed = "1", tries = 300)
    void keepsAnyCountsAndTimes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int size) {
        Chunk chunk = wild(new Random(seed), size);
        assertSame(ChunkCodec.decode(ChunkCodec.encode(chunk)), chunk);
    }

    @Test
    void keepsTheExtremes() {
        int[] counts = {Integer.MIN_VALUE, Integer.MAX_VALUE, Integer.MIN_VALUE};
        Totals odd = new Totals(Double.NaN, -0.0, Double.MIN_VALUE, Double.POSITIVE_INFINITY);
        long[] times = {Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE};
        int[][] temperatures = {counts, counts, counts, counts, counts};
        Chunk chunk = new Chunk(-1, Chunks.CALIBRATION, odd, Totals.ZERO, times, counts, counts, temperatures);
        assertSame(ChunkCodec.decode(ChunkCodec.encode(chunk)), chunk);
        Chunk largest = Chunks.sine(Chunk.MAX_SAMPLES, 1, 50);
        assertSame(ChunkCodec.decode(ChunkCodec.encode(largest)), largest);
    }

    @Property(seed = "2", tries = 20)
    void staysNearTheEntropyOfTheNoise(@ForAll long seed) {
        assertThat(ChunkCodec.encode(Chunks.rest(1000, seed))).hasSizeLessThan(3600);
        assertThat(ChunkCodec.encode(Chunks.ramp(1000, seed))).hasSizeLessThan(3600);
        assertThat(ChunkCodec.encode(Chunks.sine(1000, seed, 10))).hasSizeLessThan(3900);
        assertThat(ChunkCodec.encode(Chunks.rest(20, seed))).hasSizeLessThan(220);
    }

    @Test
    void aChangeOfRateCostsFewBytes() {
        Chunk chunk = Chunks.rest(1000, 1);
        int uniformBytes = ChunkCodec.encode(chunk).length;
        for (int row = 300; row < 1000; row++) {
            chunk.timesMicros()[row] = chunk.timesMicros()[row - 1] + (row < 600 ? 10_000 : 100_000);
        }
        assertThat(ChunkCodec.encode(chunk)).hasSizeLessThan(uniformBytes + 12);
    }

    @Test
    void refusesEveryFlippedBitAndEveryCut() {
        byte[] encoded = ChunkCodec.encode(Chunks.rest(10, 1));
        for (int bit = 0; bit < encoded.length * 8; bit++) {
            byte[] flipped = encoded.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            assertThatThrownBy(() -> ChunkCodec.decode(flipped)).hasMessageContaining("checksum");
            byte[] cut = Arrays.copyOf(encoded, bit / 8);
            assertThatThrownBy(() -> ChunkCodec.decode(cut)).hasMessageContaining("damaged");
        }
    }

    @Property(seed = "3")
    void refusesNonsenseUnderAGoodChecksum(@ForAll byte[] body) {
        assertThatThrownBy(() -> ChunkCodec.decode(Envelope.seal(1, body)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void namesAnUnknownVersion() {
        assertThatThrownBy(() -> ChunkCodec.decode(Envelope.seal(2, new byte[9])))
                .hasMessageContaining("version 2");
    }

    @Test
    void refusesToWriteWhatItCouldNotRead() {
        Chunk falling = Chunks.rest(3, 1);
        falling.timesMicros()[2] = 0;
        assertThatThrownBy(() -> ChunkCodec.encode(falling)).hasMessageContaining("falls");
        assertThatThrownBy(() -> ChunkCodec.encode(Chunks.rest(4097, 1))).hasMessageContaining("4097");
    }

    /** Stored chunks must stay readable for ever: never write this file again. */
    @Test
    void readsVersionOne() throws IOException {
        try (InputStream stored = getClass().getResourceAsStream("chunks-v1.bin")) {
            List<RunRecord> records = RecordBatch.decode(stored.readAllBytes());
            List<Chunk> chunks = golden();
            assertThat(records).hasSameSizeAs(chunks);
            for (int index = 0; index < chunks.size(); index++) {
                assertSame(ChunkCodec.decode(records.get(index).payload()), chunks.get(index));
            }
        }
    }

    /** Lines, filters and outliers, under noise of many widths. */
    static List<Chunk> golden() {
        List<Chunk> chunks = new ArrayList<>(List.of(Chunks.rest(1, 1), Chunks.ramp(100, 2), Chunks.sine(400, 3, 50)));
        Random random = new Random(4);
        chunks.add(wild(random, 30));
        for (int first = 1; first <= 12; first += 4) {
            Chunk chunk = Chunks.rest(200, first);
            for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
                double sigma = StrictMath.pow(2, (first + sensor - 7.4) / 3);
                Arrays.setAll(
                        chunk.temperatureCounts()[sensor], row -> (int) Math.round(sigma * random.nextGaussian()));
            }
            chunks.add(chunk);
        }
        return chunks;
    }

    private static Chunk wild(Random random, int size) {
        int timeShift = random.nextInt(64);
        long[] times =
                random.longs(size).map(time -> time >> timeShift).sorted().toArray();
        int[][] columns = new int[7][size];
        for (int[] column : columns) {
            int shift = random.nextInt(32);
            int sums = random.nextInt(3);
            Arrays.setAll(column, row -> random.nextInt() >> (random.nextInt(50) == 0 ? 0 : shift));
            for (int pass = 0; pass < sums; pass++) {
                Arrays.parallelPrefix(column, Integer::sum);
            }
        }
        Totals totals = new Totals(random.nextDouble(), 0, random.nextDouble(), 1e9);
        return new Chunk(
                random.nextInt(),
                Chunks.CALIBRATION,
                totals,
                totals.after(1, 4, size),
                times,
                columns[0],
                columns[1],
                Arrays.copyOfRange(columns, 2, 7));
    }

    private static void assertSame(Chunk actual, Chunk expected) {
        assertThat(fieldsOf(actual)).isDeepEqualTo(fieldsOf(expected));
    }

    private static Object[][] fieldsOf(Chunk chunk) {
        return new Object[][] {
            {chunk.stepCount(), chunk.calibration(), chunk.atFirst(), chunk.atLast()},
            {chunk.timesMicros(), chunk.voltageCounts(), chunk.currentCounts()},
            chunk.temperatureCounts()
        };
    }
}
