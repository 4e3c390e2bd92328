package cellfarm.core.excitation;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The tones of a multisine that are played together, as one staircase of equal levels.
 *
 * @param tonesHz rising
 * @param emptyHz harmonics left out, on which only distortion can appear
 * @param periodLevels the levels in a period of the signal; if it has none, in one of its lowest tone
 * @param periods how many are measured, after one that is not
 */
public record Band(
        List<Double> tonesHz, List<Double> emptyHz, long levelMillis, int periodLevels, int periods, boolean periodic) {
    public Band {
        tonesHz = List.copyOf(tonesHz);
        emptyHz = List.copyOf(emptyHz);
    }

    public double periodS() {
        return periodLevels * levelMillis / 1e3;
    }

    public double topHz() {
        return tonesHz.get(tonesHz.size() - 1);
    }

    /** The first period alone, to find out how the cell responds. */
    public Band pilot() {
        return new Band(tonesHz, emptyHz, levelMillis, periodLevels, 0, periodic);
    }

    /** Equal tones whose sum has this peak. */
    public Staircase withPeak(double peakA, Phases phases) {
        Staircase unit = staircase(frequencyHz -> 1, phases);
        return unit.scaled(peakA / unit.peakA(), 0);
    }

    /** Each tone at the amplitude given for its frequency, with no net charge. */
    public Staircase staircase(DoubleUnaryOperator amplitudeAOfHz, Phases phases) {
        double[] stepsRad = tonesHz.stream()
                .mapToDouble(hertz -> 2 * Math.PI * hertz * levelMillis / 1e3)
                .toArray();
        double[] amplitudesA = new double[stepsRad.length];
        // Holding each level weakens a tone by sin(x)/x.
        Arrays.setAll(
                amplitudesA,
                k -> amplitudeAOfHz.applyAsDouble(tonesHz.get(k)) * (stepsRad[k] / 2) / Math.sin(stepsRad[k] / 2));
        int levels = periodLevels * (periods + 1);
        double[] sumA = phases.sum(amplitudesA, stepsRad, periodic ? periodLevels : levels);
        double meanA = Arrays.stream(sumA).average().orElseThrow();
        return new Staircase(
                IntStream.range(0, levels)
                        .mapToObj(level -> new Staircase.Level(sumA[level % sumA.length] - meanA, levelMillis))
                        .toList(),
                periods == 0 ? 0 : periodLevels * levelMillis);
    }
}
