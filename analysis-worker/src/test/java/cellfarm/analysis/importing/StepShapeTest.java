package cellfarm.analysis.importing;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.analysis.cycler.Point;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Files of one step at a level voltage, in which no load tells what a rest is. */
class StepShapeTest {
    private static final double CAPACITY_AH = 3;

    private final Random random = new Random(1);

    private static StepType typeOf(IntToDoubleFunction currentAtA) {
        double[] currentsA = IntStream.range(0, 1000).mapToDouble(currentAtA).toArray();
        double largestA = IntStream.range(0, 1000)
                .mapToDouble(row -> Math.abs(currentsA[row]))
                .max()
                .orElseThrow();
        StepShape shape = new StepShape(0.002 * largestA, CAPACITY_AH);
        for (int row = 0; row < currentsA.length; row++) {
            shape.add(new Point(row, 3.7 + 0.001 * currentsA[row], currentsA[row], Double.NaN, Totals.ZERO, 1, 1));
        }
        return shape.type();
    }

    @Test
    void noiseIsARest() {
        assertThat(typeOf(row -> 0.0002 + 0.0006 * random.nextGaussian())).isEqualTo(StepType.REST);
    }

    @Test
    void aSineIsNoHold() {
        assertThat(typeOf(row -> Math.sin(row * Math.PI / 50))).isEqualTo(StepType.PROFILE);
    }

    @Test
    void aHoldMayEndInNoise() {
        assertThat(typeOf(row -> Math.exp(-row / 50.0) + 0.01 * random.nextGaussian()))
                .isEqualTo(StepType.CV_HOLD);
    }

    @Test
    void aTinyLoadIsStillALoad() {
        assertThat(typeOf(row -> -0.001)).isEqualTo(StepType.CC_DISCHARGE);
    }
}
