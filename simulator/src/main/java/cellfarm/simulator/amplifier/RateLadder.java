package cellfarm.simulator.amplifier;

import java.util.List;

/** When one configuration's data lines are due: so many at 1 kHz, at 100 Hz and at 10 Hz, then 1 Hz for good. */
final class RateLadder {
    private static final int[] RATES_HZ = {1000, 100, 10, 1};

    private final List<Integer> steps;
    private int rung;
    private long stepsTaken;
    private long dueMicros;

    RateLadder(List<Integer> steps, long startMicros) {
        this.steps = steps;
        dueMicros = startMicros;
        scheduleNext();
    }

    int rateHz() {
        return RATES_HZ[rung];
    }

    long dueMicros() {
        return dueMicros;
    }

    /** Moves on to the next line, and says whether the rate changed. */
    boolean scheduleNext() {
        int before = rung;
        while (rung < steps.size() && stepsTaken >= steps.get(rung)) {
            rung++;
            stepsTaken = 0;
        }
        stepsTaken++;
        dueMicros += 1_000_000 / rateHz();
        return rung != before;
    }
}
