package cellfarm.agent.journal;

import cellfarm.core.link.Clock;
import java.time.Instant;

/** Time that passes only when a test says so. */
public final class SteppedClock implements Clock {
    private long micros;

    public void advanceMillis(long millis) {
        micros += millis * 1000;
    }

    @Override
    public long monotonicMicros() {
        return micros;
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(micros / 1000);
    }
}
