package cellfarm.schema.storage;

import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.TestRun;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Writes a run of noisy 10 A charges at 1 Hz, a step a cycle. Its first record is the start. */
public final class SteadyRun {
    public static final int SAMPLES_A_CHUNK = 100;

    public final TestRun run;
    private final Random noise = new Random(1);
    private int timeS;
    private int step;

    public SteadyRun(TestRun run) {
        this.run = run.started();
    }

    /** Adds its start, so many chunks, and its end. */
    public SteadyRun step(int chunks) {
        step++;
        run.add(new RunEvent.StepStarted(
                micros(timeS), step, step, StepType.CC_CHARGE, 1, "Charge", "", totals(timeS)));
        for (int chunk = 0; chunk < chunks; chunk++) {
            List<Sample> samples = IntStream.rangeClosed(timeS + 1, timeS + SAMPLES_A_CHUNK)
                    .mapToObj(at -> new Sample(micros(at), 3_600_000 + at + noise.nextInt(50), 1_000_000, new int[] {
                        250, 251, 252, 253, 400
                    }))
                    .toList();
            run.add(Chunk.of(step, TestRun.CALIBRATION, totals(timeS + 1), totals(timeS + SAMPLES_A_CHUNK), samples));
            timeS += SAMPLES_A_CHUNK;
        }
        run.add(new RunEvent.StepEnded(micros(timeS), step, "time", 3.7, 10, totals(timeS)));
        return this;
    }

    public SteadyRun finished() {
        run.add(new RunEvent.StateChanged(micros(timeS), RunState.FINISHED, "", totals(timeS)));
        return this;
    }

    /** By sequence, with both ends. */
    public List<RunRecord> records(int first, int last) {
        return run.records().subList(first - 1, last);
    }

    private static long micros(int timeS) {
        return timeS * 1_000_000L;
    }

    private static Totals totals(int timeS) {
        return Totals.ZERO.after(10, 3.7, timeS);
    }
}
