package cellfarm.core.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Seeded chunks with the amplifier's noise. */
public final class Chunks {
    public static final Calibration CALIBRATION = new Calibration(
            new Scale(5.6 / 8_388_607, 0), new Scale(50.0 / 8_388_607, 0), new Scale(0.1221, -273.15), 0b11111);

    private Chunks() {}

    public static Chunk rest(int size, long seed) {
        return noisy(size, seed, row -> 5_500_000, row -> 0);
    }

    public static Chunk ramp(int size, long seed) {
        return noisy(size, seed, row -> 5_500_000 + 3.7 * row, row -> 1_677_721);
    }

    /** 10 A, and 10 mV in answer. */
    public static Chunk sine(int size, long seed, double frequencyHz) {
        double radiansPerRow = 2 * Math.PI * frequencyHz / 1000;
        return noisy(
                size,
                seed,
                row -> 5_500_000 + 15_000 * StrictMath.sin(radiansPerRow * row - 0.3),
                row -> 1_677_721 * StrictMath.sin(radiansPerRow * row));
    }

    private static Chunk noisy(int size, long seed, IntToDoubleFunction voltage, IntToDoubleFunction current) {
        Random random = new Random(seed);
        double[] warmth = random.doubles(Sample.SENSORS, 2400, 2500).toArray();
        List<Sample> samples = new ArrayList<>();
        for (int row = 0; row < size; row++) {
            samples.add(new Sample(
                    86_400_000_000L + 1000L * row,
                    (int) Math.round(voltage.applyAsDouble(row) + 55 * random.nextGaussian()),
                    (int) Math.round(current.applyAsDouble(row) + 58 * random.nextGaussian()),
                    Arrays.stream(warmth)
                            .mapToInt(mean -> (int) Math.round(mean + random.nextGaussian()))
                            .toArray()));
        }
        Totals atFirst = new Totals(20.1234, 19.8765, 75.4321, 71.2345);
        Totals atLast = atFirst.after(1e-4, 3.7, size / 1e3).after(-1e-4, 3.7, size / 1e3);
        return Chunk.of(3, CALIBRATION, atFirst, atLast, samples);
    }
}
