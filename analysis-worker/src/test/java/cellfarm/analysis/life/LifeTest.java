package cellfarm.analysis.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.capacity.Measured;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifeTest {
    private static final int LIFE = 600;

    /** A cell of 1 Ah that has lost 0.2 Ah times {@code loss} of its share of life. */
    private static SortedMap<Double, Double> fade(DoubleUnaryOperator loss, double share, long seed) {
        Random random = new Random(seed);
        SortedMap<Double, Double> capacitiesAh = new TreeMap<>();
        for (int cycle = 1; cycle <= share * LIFE; cycle++) {
            capacitiesAh.put(
                    (double) cycle,
                    1 - 0.2 * loss.applyAsDouble((double) cycle / LIFE) + 0.001 * random.nextGaussian());
        }
        return capacitiesAh;
    }

    private static Life of(SortedMap<Double, Double> capacitiesAh) {
        return Life.of(Fade.of(capacitiesAh), 0.8);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0.5", "1, 2", "0.6, 5", "0.6, 6"})
    void foretellsAFadeThatIsSteadySlowsOrHasBegunItsKnee(double share, double power) {
        Life life = of(fade(age -> (1 - share) * age + share * Math.pow(age, power), 0.7, 1));

        assertThat(life.endOfLifeCycle()).isCloseTo(LIFE, withinPercentage(10));
        assertThat((long) LIFE).isBetween(life.low(), life.high());
        assertThat(life.reached()).isFalse();
    }

    @Property(seed = "1", tries = 15)
    void shortCyclesAndRecoveryAfterRestsHardlyMoveIt(@ForAll long seed) {
        Random random = new Random(seed);
        SortedMap<Double, Double> capacitiesAh = fade(age -> age, 0.7, seed);
        int restEvery = 30 + random.nextInt(60);
        capacitiesAh.replaceAll((cycle, valueAh) -> random.nextInt(40) == 0
                ? valueAh * random.nextDouble()
                : valueAh + 0.02 * Math.exp(-(cycle % restEvery) / 2));
        Life life = of(capacitiesAh);

        assertThat(life.endOfLifeCycle()).isCloseTo(LIFE, withinPercentage(6));
        assertThat(life.kneeCycle()).isNull();
        assertThat(life.outliers()).isPositive();
    }

    @Test
    void findsTheKneeAndAnEndThatWasSeen() {
        Life life = of(fade(age -> 0.3 * age + Math.max(0, age - 0.65) * 2, 1.1, 1));

        assertThat(life.reached()).isTrue();
        assertThat(life.endOfLifeCycle()).isCloseTo(LIFE, within(3L));
        assertThat(life.kneeCycle()).isCloseTo(390, within(8L));
    }

    @Test
    void saysWhyThereIsNoForecast() {
        assertThat(of(fade(age -> age, 5.0 / LIFE, 1)).note()).contains("needs 6");
        Life level = of(fade(age -> -0.01 * age, 1, 1));
        assertThat(level.endOfLifeCycle()).isNull();
        assertThat(level.note()).contains("too little fade");
    }

    @Property(seed = "2", tries = 150)
    void anyCapacitiesGiveAnOrderedIntervalOrANote(@ForAll long seed) {
        Random random = new Random(seed);
        SortedMap<Double, Double> capacitiesAh = new TreeMap<>();
        double scatterAh = random.nextBoolean() ? 0 : Math.pow(10, -4 * random.nextDouble());
        double lossAh = random.nextInt(3) * 0.004;
        int stride = 1 + random.nextInt(2) * random.nextInt(200);
        IntStream.rangeClosed(0, random.nextInt(30))
                .forEach(at -> capacitiesAh.put(
                        (double) at * stride, Math.abs(1 - lossAh * at + scatterAh * random.nextGaussian())));
        Life life = of(capacitiesAh);

        if (life.endOfLifeCycle() == null) {
            assertThat(life.note()).isNotEmpty();
        } else {
            assertThat(life.endOfLifeCycle()).isBetween(life.low(), life.high());
        }
    }

    @Property(seed = "3", tries = 40)
    void aTrendWarnsOfALastingChangeButNotOfDriftOrOneBadFit(@ForAll long seed) {
        Random random = new Random(seed);
        TrendWatch watch = new TrendWatch();
        int badFit = 8 + random.nextInt(10);
        for (int checkUp = 0; checkUp < 22; checkUp++) {
            double ohm = Math.exp(0.02 * checkUp + 0.02 * random.nextGaussian())
                    * (checkUp == badFit || checkUp >= 20 ? 1.6 : 1);
            assertThat(watch.add(checkUp, Map.of("R0", new Measured(ohm, 0)))).hasSize(checkUp == 21 ? 1 : 0);
        }
    }
}
