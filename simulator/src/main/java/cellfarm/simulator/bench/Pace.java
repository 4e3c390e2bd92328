package cellfarm.simulator.bench;

import cellfarm.core.link.Clock;

/** Keeps simulated time from running ahead of speed × wall time. Guarded by the bench's lock. */
final class Pace {
    /** Oversleeping is made up to this much; time that the reader was away is not. */
    private static final long SLACK_MICROS = 5000;

    private final double speed;
    private final Clock wall;
    private double dueMicros;

    Pace(double speed, Clock wall) {
        this.speed = speed;
        this.wall = wall;
        dueMicros = (double) wall.monotonicMicros();
    }

    /** Books simulated time that has just passed, and returns the wall time to wait for it. */
    long waitMicros(long simulatedMicros) {
        if (Double.isInfinite(speed) || simulatedMicros == 0) {
            return 0;
        }
        long nowMicros = wall.monotonicMicros();
        dueMicros = Math.max(dueMicros, (double) (nowMicros - SLACK_MICROS)) + simulatedMicros / speed;
        return Math.max(0, (long) dueMicros - nowMicros);
    }
}
