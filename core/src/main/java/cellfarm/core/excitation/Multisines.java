package cellfarm.core.excitation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Splits the tones of a multisine into bands that each fit one list of levels, slowest first. */
public final class Multisines {
    /** A staircase's first image then lies half as high again as its top tone, clear of all the tones. */
    private static final double LEVELS_PER_CYCLE = 2.5;

    public static final double HIGHEST_HZ = 1e3 / (LEVELS_PER_CYCLE * Staircase.SHORTEST_LEVEL_MILLIS);
    /** With more, the list has too few levels a period for the odd design. */
    public static final int MOST_PERIODS = 5;
    /** The ratio of the top tone to the lowest in a band of the odd design. */
    public static final int ODD_SPAN = 13;

    /** Squares of these fall on even lines, and cubes also on 5, 9, 11 and 15. */
    private static final List<Integer> ODD_HARMONICS = List.of(1, 3, 7, ODD_SPAN);
    /** A shorter period is too coarse in whole milliseconds, and too brief to average the noise. */
    private static final double SHORT_PERIOD_S = 0.2;
    /** How far apart tones with no common period must be, in cycles over the measured time. */
    private static final double RESOLVED_CYCLES = 1.5;

    private Multisines() {}

    /** Tones an octave apart, up to the one nearest the top: harmonic compensated synchronous detection. */
    public static List<Band> octaves(double fromHz, double toHz, int periods) {
        int tones = 1 + (int) Math.min(Math.rint(log2(toHz / fromHz)), Math.floor(log2(HIGHEST_HZ / fromHz)));
        int perBand = 1 + (int) log2(mostLevels(periods) / LEVELS_PER_CYCLE);
        List<Band> bands = new ArrayList<>();
        for (int first = 0; first < tones; first += perBand) {
            int count = Math.min(perBand, tones - first);
            int lowest = 0;
            while (lowest + count < perBand && Math.scalb(fromHz, first - lowest) * SHORT_PERIOD_S > 1) {
                lowest++;
            }
            List<Integer> harmonics = IntStream.range(lowest, lowest + count)
                    .mapToObj(octave -> 1 << octave)
                    .toList();
            bands.add(periodic(Math.scalb(fromHz, first - lowest), harmonics, List.of(), periods));
        }
        return bands;
    }

    /** Odd harmonics, with the lines between them left empty. The range must be at least {@link #ODD_SPAN} to one. */
    public static List<Band> odd(double fromHz, double toHz, int periods) {
        double spread = toHz / ODD_SPAN / fromHz;
        int steps = spread < 1.05 ? 0 : (int) Math.ceil(Math.log(spread) / Math.log(2 * ODD_SPAN));
        List<Integer> empty = IntStream.rangeClosed(2, ODD_SPAN + 2)
                .boxed()
                .filter(line -> !ODD_HARMONICS.contains(line))
                .toList();
        List<Band> bands = new ArrayList<>();
        double coveredHz = 0;
        for (int step = 0; step <= steps; step++) {
            double baseHz = fromHz * Math.pow(spread, step / Math.max(1.0, steps));
            Band band = periodic(baseHz, ODD_HARMONICS, empty, periods);
            double aboveHz = 1.01 * coveredHz;
            List<Double> newHz =
                    band.tonesHz().stream().filter(hertz -> hertz > aboveHz).toList();
            if (!newHz.isEmpty()) {
                bands.add(new Band(newHz, band.emptyHz(), band.levelMillis(), band.periodLevels(), periods, true));
                coveredHz = band.topHz();
            }
        }
        return bands;
    }

    /**
     * Exactly these tones, which leak into each other and are solved together: compensated synchronous detection. A
     * tone too near its neighbour waits for a later band.
     */
    public static List<Band> exact(Collection<Double> frequenciesHz, int periods) {
        TreeSet<Double> leftHz = new TreeSet<>(frequenciesHz);
        List<Band> bands = new ArrayList<>();
        while (!leftHz.isEmpty()) {
            double lowestHz = leftHz.first();
            // A little over the least, so that rounding cannot leave a period short of levels.
            long levelMillis = Staircase.playableMillis(Math.ceil(1.01e3 / lowestHz / mostLevels(periods)));
            List<Double> tonesHz = new ArrayList<>();
            for (Double hertz = lowestHz;
                    hertz != null && hertz * levelMillis * LEVELS_PER_CYCLE <= 1e3;
                    hertz = leftHz.ceiling(hertz + RESOLVED_CYCLES * lowestHz / periods)) {
                tonesHz.add(hertz);
                leftHz.remove(hertz);
            }
            if (tonesHz.isEmpty()) {
                throw new IllegalArgumentException(lowestHz + " Hz is too fast for a staircase");
            }
            int periodLevels = (int) Math.ceil(1e3 / lowestHz / levelMillis);
            bands.add(new Band(
                    tonesHz, List.of(), levelMillis, periodLevels, filling(periodLevels, levelMillis, periods), false));
        }
        return bands;
    }

    /** The period is the nearest that equal levels of whole milliseconds can make. */
    private static Band periodic(double baseHz, List<Integer> harmonics, List<Integer> empty, int periods) {
        double wantedMillis = 1e3 / baseHz;
        int fewest = (int) Math.ceil(LEVELS_PER_CYCLE * Collections.max(harmonics));
        int levels = fewest;
        double leastError = Double.POSITIVE_INFINITY;
        for (int tried = mostLevels(periods); tried >= fewest; tried--) {
            double error = Math.abs(tried * Staircase.playableMillis(wantedMillis / tried) / wantedMillis - 1);
            if (error < leastError - 1e-9) {
                leastError = error;
                levels = tried;
            }
        }
        long levelMillis = Staircase.playableMillis(wantedMillis / levels);
        double periodS = levels * levelMillis / 1e3;
        return new Band(
                harmonics.stream().map(line -> line / periodS).toList(),
                empty.stream().map(line -> line / periodS).toList(),
                levelMillis,
                levels,
                filling(levels, levelMillis, periods),
                true);
    }

    /** A brief band takes all the periods that fit: they cost no time to speak of. */
    private static int filling(int periodLevels, long levelMillis, int periods) {
        return periodLevels * levelMillis / 1e3 > SHORT_PERIOD_S ? periods : Staircase.MOST_PULSES / periodLevels - 1;
    }

    private static int mostLevels(int periods) {
        return Staircase.MOST_PULSES / (periods + 1);
    }

    private static double log2(double value) {
        return Math.log(value) / Math.log(2) + 1e-9;
    }
}
