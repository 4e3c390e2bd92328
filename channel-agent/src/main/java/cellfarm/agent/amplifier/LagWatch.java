package cellfarm.agent.amplifier;

/**
 * Checks the count of data lines against the host's clock. Lines arrive late by a varying amount, but the least lag in
 * a few seconds stays put unless lines were lost, so a step in it is the time they covered.
 */
final class LagWatch {
    private static final long WINDOW_MICROS = 2_000_000;
    private static final int WINDOW_LINES = 3;
    // USB and the scheduler can add this much to every line for seconds on end. Smaller losses are found by counting.
    private static final long JITTER_MICROS = 100_000;
    private static final long EARLY_MICROS = 1_000_000;
    private static final double CLOCK_TOLERANCE = 1e-3;

    private final long startedAtMicros;
    private long usualLagMicros;
    private long windowStartMicros;
    private long leastLagMicros;
    private int linesInWindow;

    /** The program started at some moment between the two times. */
    LagWatch(long startSentMicros, long startEchoedMicros) {
        this.startedAtMicros = startSentMicros;
        this.usualLagMicros = startEchoedMicros - startSentMicros;
    }

    /** Whether a line came well before it could have been measured. */
    boolean isEarly(long dueMicros, long nowMicros) {
        return dueMicros - (nowMicros - startedAtMicros) > EARLY_MICROS + CLOCK_TOLERANCE * dueMicros;
    }

    /** Notes a line that did not wait behind others, and returns how many must have been lost before it. */
    long lostLines(long dueMicros, long nowMicros, long periodMicros) {
        long lagMicros = nowMicros - startedAtMicros - dueMicros;
        if (linesInWindow++ == 0) {
            windowStartMicros = nowMicros;
            leastLagMicros = lagMicros;
        }
        leastLagMicros = Math.min(leastLagMicros, lagMicros);
        if (linesInWindow < WINDOW_LINES || nowMicros - windowStartMicros < WINDOW_MICROS) {
            return 0;
        }
        linesInWindow = 0;
        long stepMicros = leastLagMicros - usualLagMicros;
        if (stepMicros >= Math.max(JITTER_MICROS, periodMicros * 3 / 4)) {
            return Math.round((double) stepMicros / periodMicros);
        }
        // Following small changes absorbs the drift between the two clocks.
        usualLagMicros = leastLagMicros;
        return 0;
    }
}
