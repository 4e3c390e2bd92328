package cellfarm.core.link;

import java.time.Instant;

/** Injected time: the host's for a real instrument, the simulation's for a simulated one. */
public interface Clock {
    Clock SYSTEM = new Clock() {
        @Override
        public long monotonicMicros() {
            return System.nanoTime() / 1000;
        }

        @Override
        public Instant now() {
            return Instant.now();
        }
    };

    /** Never falls. Only differences mean anything. */
    long monotonicMicros();

    /** Wall time, which only labels test time. */
    Instant now();
}
