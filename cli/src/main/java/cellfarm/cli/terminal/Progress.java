package cellfarm.cli.terminal;

import java.util.function.DoubleConsumer;

/** Tells on standard error how far long work is. Work that takes under two seconds says nothing. */
public final class Progress implements DoubleConsumer {
    private static final long QUIET_NANOS = 2_000_000_000;
    private static final int STEP_PCT = 5;

    private final String work;
    private final long startNanos = System.nanoTime();
    private int nextPct;

    public Progress(String work) {
        this.work = work;
    }

    @Override
    public void accept(double share) {
        if (100 * share >= nextPct) {
            nextPct = (int) (100 * share) / STEP_PCT * STEP_PCT + STEP_PCT;
            if (System.nanoTime() - startNanos > QUIET_NANOS && share < 1) {
                System.err.println(work + ": " + (nextPct - STEP_PCT) + " %");
            }
        }
    }
}
