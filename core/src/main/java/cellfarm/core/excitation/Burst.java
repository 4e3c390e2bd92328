package cellfarm.core.excitation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A pseudo-random binary sequence at one clock.
 *
 * @param periods how many are measured, after a lead-in that is not
 * @param firstLine the lowest harmonic to report; those below it are a slower burst's
 */
public record Burst(PrbsMode mode, int bits, long bitMillis, int periods, int firstLine) {
    public static final int FEWEST_BITS = 3;
    public static final double FASTEST_CLOCK_HZ = 1e3 / Staircase.SHORTEST_LEVEL_MILLIS;

    /** Above a third of the clock the lines grow weak. */
    private static final int CLOCKS_PER_CYCLE = 3;
    /** A brief sequence takes all the periods that fit: they cost no time to speak of. */
    private static final long BRIEF_PERIOD_MILLIS = 200;

    /** Bursts, slowest first, that share no line. A clock that would add no line is left out. */
    public static List<Burst> stepped(PrbsMode mode, int bits, Collection<Double> clocksHz, int periods) {
        List<Burst> bursts = new ArrayList<>();
        double coveredHz = 0;
        for (double clockHz : new TreeSet<>(clocksHz)) {
            long bitMillis = Staircase.playableMillis(1e3 / clockHz);
            int firstLine = 1 + (int) (1.01 * coveredHz * length(bits) * bitMillis / 1e3);
            if (firstLine <= length(bits) / CLOCKS_PER_CYCLE) {
                boolean brief = length(bits) * bitMillis < BRIEF_PERIOD_MILLIS;
                Burst burst = new Burst(mode, bits, bitMillis, brief ? mostPeriods(mode, bits) : periods, firstLine);
                bursts.add(burst);
                coveredHz = burst.topHz();
            }
        }
        return bursts;
    }

    /** The fewest clocks that cover a band with an octave's overlap. */
    public static List<Double> clocksHz(int bits, double fromHz, double toHz) {
        int topLine = length(bits) / CLOCKS_PER_CYCLE;
        double slowestHz = Math.min(FASTEST_CLOCK_HZ, 1e3 / Math.ceil(1e3 / (fromHz * length(bits))));
        double fastestHz = 1e3 / Math.max(1, Math.floor(1e3 * topLine / (toHz * length(bits))));
        if (fastestHz <= 1.01 * slowestHz) {
            return List.of(slowestHz);
        }
        int steps = (int) Math.ceil(Math.log(fastestHz / slowestHz) / Math.log(Math.max(2, topLine / 2.0)));
        return IntStream.rangeClosed(0, steps)
                .mapToObj(step -> slowestHz * Math.pow(fastestHz / slowestHz, (double) step / steps))
                .toList();
    }

    /** The longest register whose period fits the list. */
    public static int mostBits(PrbsMode mode) {
        return mode == PrbsMode.BIPOLAR ? 8 : 9;
    }

    /** How many periods fit after a whole one of lead-in; the longest register has room for one, after half of one. */
    public static int mostPeriods(PrbsMode mode, int bits) {
        return Math.max(1, mostRuns(mode) / (1 << (bits - 1)) - 1);
    }

    public double clockHz() {
        return 1e3 / bitMillis;
    }

    public double periodS() {
        return length(bits) * bitMillis / 1e3;
    }

    public List<Double> linesHz() {
        return IntStream.rangeClosed(firstLine, length(bits) / CLOCKS_PER_CYCLE)
                .mapToObj(line -> line / periodS())
                .toList();
    }

    public double topHz() {
        int topLine = length(bits) / CLOCKS_PER_CYCLE;
        return topLine / periodS();
    }

    /** The lead-in and the periods, with this largest magnitude of current. */
    public Staircase staircase(double amplitudeA) {
        // A period has one more one than zeros, so a bipolar charge is that much weaker than its discharge.
        double ones = 1 << (bits - 1);
        double oneA = switch (mode) {
            case DISCHARGE -> -amplitudeA;
            case CHARGE -> amplitudeA;
            case BIPOLAR -> amplitudeA * (ones - 1) / ones;
        };
        double zeroA = mode == PrbsMode.BIPOLAR ? -amplitudeA : 0;
        List<Staircase.Level> period = new ArrayList<>();
        for (int run : MaximalSequence.runs(bits)) {
            period.add(new Staircase.Level(period.size() % 2 == 0 ? oneA : zeroA, run * bitMillis));
        }
        List<Staircase.Level> levels = new ArrayList<>(leadIn(period));
        long settlingMillis =
                levels.stream().mapToLong(Staircase.Level::durationMillis).sum();
        Collections.nCopies(periods, period).forEach(levels::addAll);
        return new Staircase(levels, settlingMillis);
    }

    /** A whole period, or else nearly as much of its end as fits, cut where it moves the least charge. */
    private List<Staircase.Level> leadIn(List<Staircase.Level> period) {
        int room = mostRuns(mode) - periods * period.size();
        if (room >= period.size()) {
            return period;
        }
        return IntStream.rangeClosed(room / 3, room / 2)
                .mapToObj(pairs -> period.subList(period.size() - 2 * pairs, period.size()))
                .min(Comparator.comparingDouble(end -> Math.abs(end.stream()
                        .mapToDouble(level -> level.currentA() * level.durationMillis())
                        .sum())))
                .orElseThrow();
    }

    private static int mostRuns(PrbsMode mode) {
        return (mode == PrbsMode.BIPOLAR ? 1 : 2) * Staircase.MOST_PULSES;
    }

    private static int length(int bits) {
        return (1 << bits) - 1;
    }
}
