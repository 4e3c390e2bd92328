package cellfarm.orchestrator.rack;

/**
 * Another process's monotonic clock, known from readings that took some time to arrive. It is never reckoned later
 * than it is, so a deadline restated on it never comes later than was meant. Any thread may call.
 */
final class RemoteClock {
    /** Ten times the drift of a poor crystal. */
    private static final long MICROS_PER_MICRO_OF_DRIFT = 1000;

    private long aheadMicros;
    private long learnedMicros;

    RemoteClock(long theirMicros, long ourMicros) {
        aheadMicros = theirMicros - ourMicros;
        learnedMicros = ourMicros;
    }

    /** A reading that was held up, as behind a backlog of records, does not spoil a better one. */
    synchronized void read(long theirMicros, long ourMicros) {
        if (theirMicros > at(ourMicros)) {
            aheadMicros = theirMicros - ourMicros;
            learnedMicros = ourMicros;
        }
    }

    synchronized long at(long ourMicros) {
        return ourMicros + aheadMicros - Math.abs(ourMicros - learnedMicros) / MICROS_PER_MICRO_OF_DRIFT;
    }
}
