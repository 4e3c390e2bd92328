package cellfarm.simulator.cell;

import java.util.List;
import java.util.stream.Stream;

/**
 * The current during one step, in terms that an RC network answers in closed form.
 *
 * @param settlingA what is left of an earlier current at the step's start; it dies away with {@link #SETTLING_S}
 */
public record Waveform(double steadyA, double settlingA, List<Sine> sines) {
    /** A change of current is 98 % complete after 200 µs. */
    public static final double SETTLING_S = 50e-6;

    public static Waveform steady(double currentA) {
        return new Waveform(currentA, 0, List.of());
    }

    /** Both currents flowing at once. */
    public Waveform plus(Waveform other) {
        List<Sine> both = other.sines.isEmpty()
                ? sines
                : Stream.concat(sines.stream(), other.sines.stream()).toList();
        return new Waveform(steadyA + other.steadyA, settlingA + other.settlingA, both);
    }

    public double currentA(double timeS) {
        double currentA = steadyA + unsettledA(timeS);
        for (Sine sine : sines) {
            currentA += sine.currentA(timeS);
        }
        return currentA;
    }

    double unsettledA(double timeS) {
        return settlingA == 0 ? 0 : settlingA * Math.exp(-timeS / SETTLING_S);
    }

    double chargeAs(double durationS) {
        double chargeAs = steadyA * durationS + (settlingA - unsettledA(durationS)) * SETTLING_S;
        for (Sine sine : sines) {
            chargeAs += sine.chargeAs(durationS);
        }
        return chargeAs;
    }

    double sineAmplitudeA() {
        double amplitudeA = 0;
        for (Sine sine : sines) {
            amplitudeA += sine.amplitudeA();
        }
        return amplitudeA;
    }

    /** The same current with its time counted from a later instant. */
    Waveform from(double timeS) {
        return new Waveform(
                steadyA,
                unsettledA(timeS),
                sines.isEmpty()
                        ? sines
                        : sines.stream()
                                .map(sine -> new Sine(sine.amplitudeA(), sine.omegaRadPerS(), sine.angleRad(timeS)))
                                .toList());
    }
}
