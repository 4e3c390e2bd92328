package cellfarm.analysis.cycler;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DecimalStepsTest {
    private static final double[] ODD = {
        Double.NaN, 0.0, -0.0, Double.MIN_VALUE, Double.POSITIVE_INFINITY, 0x1p53, 0x1p53 - 1, 1 - 0x1p53, 1e300
    };

    private static int roundTrip(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * DecimalSteps.MOST_BYTES);
        DecimalSteps writer = new DecimalSteps();
        for (double value : values) {
            int before = bytes.position();
            writer.write(value, bytes);
            assertThat(bytes.position() - before).isLessThanOrEqualTo(DecimalSteps.MOST_BYTES);
        }
        bytes.flip();
        DecimalSteps reader = new DecimalSteps();
        assertThat(Arrays.stream(values)
                        .mapToLong(value -> Double.doubleToRawLongBits(reader.read(bytes)))
                        .toArray())
                .isEqualTo(Arrays.stream(values)
                        .mapToLong(Double::doubleToRawLongBits)
                        .toArray());
        return bytes.limit();
    }

    @Property(seed = "1", tries = 300)
    void everyBitComesBack(@ForAll long seed) {
        Random random = new Random(seed);
        int decimals = random.nextInt(12);
        roundTrip(IntStream.range(0, 200)
                .mapToDouble(at -> switch (random.nextInt(seed % 2 == 0 ? 3 : 40)) {
                    case 0 -> ODD[random.nextInt(ODD.length)];
                    case 1 -> random.nextGaussian();
                    default -> Double.parseDouble((random.nextLong() >> random.nextInt(10, 64)) + "e-" + decimals);
                })
                .toArray());
    }

    @Test
    void aNoisyVoltageTakesAByteAReading() {
        double[] voltagesV = new Random(1)
                .ints(1000, 37_000, 37_020)
                .mapToDouble(counts -> Double.parseDouble(counts + "e-4"))
                .toArray();

        assertThat(roundTrip(voltagesV)).isLessThan(1100);
    }
}
