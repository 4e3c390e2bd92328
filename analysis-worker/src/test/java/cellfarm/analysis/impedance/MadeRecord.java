package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** A record of a cell with a known impedance, with the amplifier's noise. It is computed anew on each pass. */
public final class MadeRecord implements SampleSource {
    private final List<Sine> sines = new ArrayList<>();
    private final double rateHz;
    private final double durationS;
    long seed = 1;
    double jitter;
    double loadA;
    double ceilingV = Double.POSITIVE_INFINITY;
    /** How much of each sample's voltage noise carries over to the next. */
    double noiseMemory;

    /** Bends the response, which is given in volts. */
    DoubleUnaryOperator bend = responseV -> responseV;

    DoublePredicate kept = timeS -> true;
    DoubleUnaryOperator driftV = timeS -> 0;

    MadeRecord(double rateHz, double durationS) {
        this.rateHz = rateHz;
        this.durationS = durationS;
    }

    /** 50 nH, 1 mΩ, and two arcs. */
    public static Complex trueOhm(double frequencyHz) {
        double omega = 2 * Math.PI * frequencyHz;
        return new Complex(1e-3, omega * 50e-9)
                .add(new Complex(1.5e-3).divide(new Complex(1, omega * 0.01)))
                .add(new Complex(2e-3).divide(new Complex(1, omega * 0.4)));
    }

    MadeRecord tone(double frequencyHz, double amplitudeA) {
        Complex impedanceOhm = trueOhm(frequencyHz);
        double phase = new SplittableRandom(sines.size()).nextDouble(2 * Math.PI);
        sines.add(new Sine(frequencyHz, amplitudeA, phase, impedanceOhm.abs(), impedanceOhm.getArgument()));
        return this;
    }

    /** Equal harmonics, as of a PRBS. */
    MadeRecord comb(double fundamentalHz, int harmonics) {
        IntStream.rangeClosed(1, harmonics).forEach(harmonic -> tone(harmonic * fundamentalHz, 0.5));
        return this;
    }

    @Override
    public void forEach(Sink sink) {
        Random random = new Random(seed);
        double noiseV = 0;
        for (long sample = 0; sample < Math.round(rateHz * durationS); sample++) {
            double timeS = ((double) sample + jitter * random.nextDouble()) / rateHz;
            noiseV = noiseMemory * noiseV + 36.5e-6 * random.nextGaussian();
            double currentA = loadA + 343e-6 * random.nextGaussian();
            double responseV = 0;
            for (Sine sine : sines) {
                double angle = 2 * Math.PI * (sine.frequencyHz() * timeS % 1) + sine.phase();
                currentA += sine.amplitudeA() * Math.cos(angle);
                responseV += sine.amplitudeA() * sine.gainOhm() * Math.cos(angle + sine.lead());
            }
            double voltageV = 3.7 + driftV.applyAsDouble(timeS) + noiseV + bend.applyAsDouble(responseV);
            if (kept.test(timeS)) {
                sink.accept(timeS, Math.min(ceilingV, voltageV), currentA);
            }
        }
    }

    private record Sine(double frequencyHz, double amplitudeA, double phase, double gainOhm, double lead) {}
}
