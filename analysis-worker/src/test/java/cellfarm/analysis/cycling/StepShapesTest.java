package cellfarm.analysis.cycling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycler.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Pulses, relaxation and differential curves of made steps whose figures are known. */
class StepShapesTest {
    @Property(seed = "1", tries = 25)
    void everyPulseIsFoundAtAnyRateAndWithASensorsOffset(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        double periodS = List.of(0.1, 0.5, 1.0, 2.0).get(random.nextInt(4));
        double offsetA = random.nextBoolean() ? 0 : 0.05;
        double[][] loadsAs = {{0, 20}, {-10, 10}, {0, 40}, {7.5, 10}, {0, 20}, {-3, 200}, {0, 20}, {-1, 30}, {0, 10}};
        StringBuilder text = new StringBuilder("time_s,voltage_V,current_A\n");
        int row = 0;
        for (double[] load : loadsAs) {
            for (int at = 1; at <= Math.round(load[1] / periodS); at++) {
                double voltageV = 3.7 + load[0] * (0.03 - 0.01 * Math.exp(-at * periodS / 5));
                text.append(row++ * periodS)
                        .append(',')
                        .append(voltageV)
                        .append(',')
                        .append(load[0] + offsetA * (1 + 0.02 * random.nextGaussian()))
                        .append('\n');
            }
        }
        Path path = Files.writeString(Files.createTempFile("pulses", ".csv"), text);
        try {
            CyclerFile file = CyclerFile.open(path, ReadOptions.NONE);
            PulseFinder finder = new PulseFinder(file.quietA(), PulseFinder.LONGEST_S);
            file.read(finder::add);

            assertThat(finder.pulses())
                    .hasSize(3)
                    .zipSatisfy(List.of(loadsAs[1], loadsAs[3], loadsAs[7]), (pulse, load) -> {
                        assertThat(pulse.durationS()).isCloseTo(load[1], within(1e-6));
                        assertThat(pulse.currentA()).isCloseTo(load[0], within(0.06));
                        assertThat(pulse.resistanceFirstOhm())
                                .isCloseTo(0.03 - 0.01 * Math.exp(-periodS / 5), withinPercentage(0.5));
                        assertThat(pulse.resistanceEndOhm())
                                .isCloseTo(0.03 - 0.01 * Math.exp(-load[1] / 5), withinPercentage(0.5));
                    });
        } finally {
            Files.delete(path);
        }
    }

    @Test
    void aRelaxationsFiguresLieWithinTheirSigmas() {
        int covered = 0;
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            double fastS = 1 + 5 * random.nextDouble();
            double slowS = 60 + 140 * random.nextDouble();
            double sizeV = random.nextBoolean() ? 0.02 : -0.02;
            StepTrace trace = new StepTrace();
            for (double timeS = 0.25; timeS < 900; timeS += 0.25) {
                trace.add(
                        timeS,
                        3.7
                                + sizeV * (Math.exp(-timeS / fastS) + Math.exp(-timeS / slowS))
                                + 4e-5 * random.nextGaussian(),
                        0);
            }
            Relaxation fit = Relaxation.of(trace).orElseThrow();

            assertThat(fit.finalV().value()).isCloseTo(3.7, within(1e-4));
            assertThat(fit.fastS().value()).isCloseTo(fastS, withinPercentage(2));
            assertThat(fit.slowS().value()).isCloseTo(slowS, withinPercentage(2));
            covered += Math.abs(fit.fastS().value() - fastS) < 2 * fit.fastS().sigma() ? 1 : 0;
            covered += Math.abs(fit.slowS().value() - slowS) < 2 * fit.slowS().sigma() ? 1 : 0;
        }
        assertThat(covered / 80.0).isGreaterThan(0.85);
    }

    /** The charge held at a voltage: a slope, and plateaus of 0.5 Ah. */
    private static double heldAh(double voltageV, double... plateausV) {
        return voltageV
                - 3
                + Arrays.stream(plateausV)
                        .map(atV -> 0.25 * (1 + Math.tanh((voltageV - atV) / 0.04)))
                        .sum();
    }

    @Property(seed = "2", tries = 20)
    void peaksAreThePlateausAndTheSlopeBetweenThem(@ForAll long seed) {
        Random random = new Random(seed);
        double[] plateausV = {3.3 + 0.1 * random.nextDouble(), 3.7 + 0.1 * random.nextDouble()};
        int way = random.nextBoolean() ? 1 : -1;
        int samples = 500 + random.nextInt(20_000);
        StepTrace trace = new StepTrace();
        for (int row = 0; row <= samples; row++) {
            double voltageV = 3.55 + way * (1.1 * row / samples - 0.55);
            double movedAh = heldAh(voltageV, plateausV) - heldAh(3.55 - way * 0.55, plateausV);
            trace.add(3600 * way * movedAh, Math.rint(voltageV * 1e4 + random.nextGaussian()) / 1e4, way);
        }
        List<Differential> curves = Differential.of(trace, way);
        Differential byVoltage = curves.get(0);

        assertThat(byVoltage.peaks().stream()
                        .mapToDouble(bin -> byVoltage.first() + bin * byVoltage.spacing())
                        .toArray())
                .containsExactly(plateausV, within(byVoltage.resolution()));
        assertThat(Arrays.stream(byVoltage.values()).sum() * byVoltage.spacing())
                .isCloseTo(2.1, withinPercentage(1));
        double betweenAh =
                Math.abs(heldAh((plateausV[0] + plateausV[1]) / 2, plateausV) - heldAh(3.55 - way * 0.55, plateausV));
        Differential byCharge = curves.get(1);
        assertThat(byCharge.peaks())
                .anySatisfy(bin ->
                        assertThat(byCharge.first() + bin * byCharge.spacing()).isCloseTo(betweenAh, within(0.05)));
    }

    @Test
    void tooFewSamplesGiveNeither() {
        StepTrace trace = new StepTrace();
        IntStream.rangeClosed(1, 5).forEach(timeS -> trace.add(timeS, 3 + 0.1 * timeS, 1));

        assertThat(Differential.of(trace, 1)).isEmpty();
        assertThat(Relaxation.of(trace)).isEmpty();
    }
}
