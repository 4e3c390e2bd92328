package cellfarm.core.regime.reading;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Tone;
import cellfarm.core.units.Dimension;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns wanted frequencies into tones that the amplifier can play and its samples can resolve. */
final class Tones {
    static final int MAX_CYCLES = 65_535;

    static final int USUAL_POINTS_PER_DECADE = 5;
    static final int MAX_POINTS_PER_DECADE = 99;
    static final int MAX_TONES = 200;
    // The amplifier takes a frequency as 32 bits of microhertz.
    private static final double MICROHERTZ_PER_HZ = 1e6;
    private static final double HIGHEST_HZ = 4294;
    /** At multiples of half the 1 kHz sample rate, the samples do not tell a sine's amplitude from its phase. */
    private static final double BLIND_EVERY_HZ = 500;

    private static final double BLIND_WITHIN_HZ = 2;
    private static final double MOVED_BY_HZ = 10;
    private static final int MEASURED_CYCLES = 3;
    private static final double MEASURED_S = 1;
    private static final double MEASURED_ALIAS_PERIODS = 10;
    private static final double SETTLING_S = 0.2;
    // Each sample rate lasts for 65,535 samples. Within either bound, a tone never falls to a rate too slow for it.
    private static final double FULL_RATE_S = 65;
    private static final int CYCLES_AT_ANY_LENGTH = 1600;
    /** Up to here, what a staircase's samples miss of the cell's response is under 1 %. */
    private static final double STAIRCASE_EXACT_HZ = 3;

    private static final double CLOSING_RATIO = 1.2;

    private final Function<String, BadInputException> refusal;

    Tones(Function<String, BadInputException> refusal) {
        this.refusal = refusal;
    }

    /** What a map's {@code from}, {@code to} and {@code points_per_decade} ask for. */
    static List<Double> spacedHz(YamlNode map) {
        return new Tones(map::problem)
                .spacedHz(
                        ExcitationReader.hertz(map.required("from")),
                        ExcitationReader.hertz(map.required("to")),
                        map.optional("points_per_decade")
                                .map(node -> node.integer(1, MAX_POINTS_PER_DECADE))
                                .orElse(USUAL_POINTS_PER_DECADE));
    }

    /** Both ends, and between them equal ratios as near to the density as fit. */
    List<Double> spacedHz(double fromHz, double toHz, int pointsPerDecade) {
        requirePlayable(fromHz);
        requirePlayable(toHz);
        if (fromHz == toHz) {
            return List.of(fromHz);
        }
        int intervals = (int) Math.max(1, Math.round(Math.abs(Math.log10(toHz / fromHz)) * pointsPerDecade));
        return IntStream.rangeClosed(0, intervals)
                .mapToObj(i -> i == intervals ? toHz : fromHz * Math.pow(toHz / fromHz, (double) i / intervals))
                .toList();
    }

    Tone tone(double wantedHz, Amount amplitude, Optional<Integer> measuredCycles, Optional<Integer> settlingCycles) {
        requirePlayable(wantedHz);
        if (amplitude.value() <= 0) {
            throw refusal.apply("A sweep's amplitude must be above zero.");
        }
        double frequencyHz = placedHz(wantedHz);
        int measured = measuredCycles.orElseGet(() -> measuredCycles(frequencyHz));
        int settling = settlingCycles.orElse((int) Math.ceil(SETTLING_S * frequencyHz));
        if (measured + settling > MAX_CYCLES) {
            throw refusal.apply("A frequency may have " + MAX_CYCLES + " cycles at most, settling included.");
        }
        int mostCycles = Math.max(CYCLES_AT_ANY_LENGTH, (int) (FULL_RATE_S * frequencyHz));
        if (measured + settling > mostCycles) {
            throw refusal.apply("The amplifier cannot keep up its sample rate for so long. At "
                    + Dimension.FREQUENCY.format(frequencyHz) + ", use " + mostCycles
                    + " cycles at most, settling included.");
        }
        return new Tone(frequencyHz, amplitude, measured + settling, settling);
    }

    /** The sine that follows a staircase with this top frequency; null where none is needed. */
    @Nullable
    Tone closing(double topHz, Amount amplitude) {
        return topHz <= STAIRCASE_EXACT_HZ
                ? null
                : tone(Math.ceil(CLOSING_RATIO * topHz), amplitude, Optional.empty(), Optional.empty());
    }

    /** A sweep with the usual number of cycles. */
    Action.Sweep sweep(List<Double> frequenciesHz, Strength strength) {
        List<Tone> tones = frequenciesHz.stream()
                .map(frequencyHz -> tone(frequencyHz, strength.amplitude(), Optional.empty(), Optional.empty()))
                .toList();
        return new Action.Sweep(sweep(tones).tones(), strength.drive(), null);
    }

    /** Refuses a frequency that a signal made of levels cannot reach. */
    double withinStaircaseHz(double frequencyHz, double highestHz, String signal) {
        if (frequencyHz > highestHz) {
            throw refusal.apply(Dimension.FREQUENCY.format(frequencyHz) + " is out of reach: the amplifier plays "
                    + signal + " in steps of 2 ms or more, up to "
                    + ExcitationReader.rough(Dimension.FREQUENCY, highestHz) + ". Use a sweep above that.");
        }
        requirePlayable(frequencyHz);
        return frequencyHz;
    }

    Action.Sweep sweep(List<Tone> tones) {
        if (tones.size() > MAX_TONES) {
            throw refusal.apply("This sweep has " + tones.size() + " frequencies, and the limit is " + MAX_TONES + ".");
        }
        Set<Double> seenHz = new HashSet<>();
        for (Tone tone : tones) {
            if (!seenHz.add(tone.frequencyHz())) {
                throw refusal.apply("This sweep would play " + Dimension.FREQUENCY.format(tone.frequencyHz())
                        + " twice. Space the frequencies further apart.");
            }
        }
        return new Action.Sweep(tones);
    }

    private void requirePlayable(double frequencyHz) {
        if (frequencyHz < 1 / MICROHERTZ_PER_HZ || frequencyHz > HIGHEST_HZ) {
            throw refusal.apply(Dimension.FREQUENCY.format(frequencyHz) + " cannot be played. Stay between 1 µHz and "
                    + Dimension.FREQUENCY.format(HIGHEST_HZ) + ".");
        }
    }

    private static double placedHz(double wantedHz) {
        double blindHz = nearestBlindHz(wantedHz);
        return Math.abs(wantedHz - blindHz) < BLIND_WITHIN_HZ
                ? blindHz + MOVED_BY_HZ
                : Math.rint(wantedHz * MICROHERTZ_PER_HZ) / MICROHERTZ_PER_HZ;
    }

    private static int measuredCycles(double frequencyHz) {
        // Near a blind frequency the samples beat at the distance from it, and that beat must be seen often enough.
        double aliasHz = Math.abs(frequencyHz - nearestBlindHz(frequencyHz));
        double durationS = Math.max(MEASURED_S, MEASURED_ALIAS_PERIODS / aliasHz);
        return Math.max(MEASURED_CYCLES, (int) Math.ceil(durationS * frequencyHz));
    }

    private static double nearestBlindHz(double frequencyHz) {
        return BLIND_EVERY_HZ * Math.max(1, Math.rint(frequencyHz / BLIND_EVERY_HZ));
    }
}
