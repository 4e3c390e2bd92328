package cellfarm.cli.chamber;

import cellfarm.core.link.Clock;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;

/** Moves only when told to. */
final class Calendar implements Clock {
    private final AtomicLong elapsedS = new AtomicLong();

    void pass(long seconds) {
        elapsedS.addAndGet(seconds);
    }

    @Override
    public long monotonicMicros() {
        return elapsedS.get() * 1_000_000;
    }

    @Override
    public Instant now() {
        return Instant.parse("2026-01-01T00:00:00Z").plusSeconds(elapsedS.get());
    }
}
