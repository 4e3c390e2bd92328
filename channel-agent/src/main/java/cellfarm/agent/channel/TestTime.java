package cellfarm.agent.channel;

import cellfarm.core.link.Clock;
import java.time.Instant;

/** A run's time. Samples set it; where there are none, the clock bridges the time since the last. */
final class TestTime {
    private final Clock clock;
    private final double speed;
    private long knownMicros;
    private long knownAtMicros;

    TestTime(Clock clock, double speed, long nowMicros) {
        this.clock = clock;
        this.speed = speed;
        set(nowMicros);
    }

    void set(long nowMicros) {
        knownMicros = nowMicros;
        knownAtMicros = clock.monotonicMicros();
    }

    long nowMicros() {
        return knownMicros + (long) (speed * (clock.monotonicMicros() - knownAtMicros));
    }

    Instant wall() {
        return clock.now();
    }
}
