package cellfarm.core.excitation;

import java.util.List;

/**
 * Levels that an instrument plays as one list. A periodic signal must fit in one, since loading the next takes time.
 *
 * @param settlingMillis how much of the start lets the transient die, and is not analysed
 */
public record Staircase(List<Level> levels, long settlingMillis) {
    /** The length of the amplifier's list. A level and a rest after it take one place. */
    public static final int MOST_PULSES = 200;
    /** Two samples, and ten times what the current needs to settle. */
    public static final long SHORTEST_LEVEL_MILLIS = 2;

    /** A current that is kept for a time. */
    public record Level(double currentA, long durationMillis) {}

    public Staircase {
        levels = List.copyOf(levels);
    }

    /** Three significant digits, so that long levels end on the samples of a rate that can last through them. */
    static long playableMillis(double millis) {
        long grain = 1;
        while (millis >= 1000.0 * grain && grain < 1000) {
            grain *= 10;
        }
        return Math.max(SHORTEST_LEVEL_MILLIS, grain * Math.round(millis / grain));
    }

    public long durationMillis() {
        return levels.stream().mapToLong(Level::durationMillis).sum();
    }

    public double peakA() {
        return levels.stream()
                .mapToDouble(level -> Math.abs(level.currentA()))
                .max()
                .orElse(0);
    }

    /** The furthest that the charge gets from where it began. */
    public double swingAs() {
        double chargeAs = 0;
        double swingAs = 0;
        for (Level level : levels) {
            chargeAs += level.currentA() * level.durationMillis() / 1e3;
            swingAs = Math.max(swingAs, Math.abs(chargeAs));
        }
        return swingAs;
    }

    public Staircase scaled(double factor, double biasA) {
        return new Staircase(
                levels.stream()
                        .map(level -> new Level(level.currentA() * factor + biasA, level.durationMillis()))
                        .toList(),
                settlingMillis);
    }
}
