package cellfarm.cli.client;

import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestRun;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A finished run of one sweep over 1 mΩ and an arc at 3 Hz, a day after the cell's last. */
final class SweptRun {
    private static final int SAMPLES_A_TONE = 400;

    private SweptRun() {}

    static long store(Database database, String cell, double arcOhm) {
        TestRun run = TestRun.assigned(database, cell, "ch-" + cell);
        run.add(new RunEvent.Started(0, TestRun.STARTED_AT.plus(Duration.ofDays(run.id())), TestRun.CALIBRATION));
        run.add(new RunEvent.StepStarted(0, 1, 1, StepType.REST, 1, "rest", "", Totals.ZERO))
                .add(new RunEvent.StepEnded(0, 1, "time", 3.7, 0, Totals.ZERO));
        run.add(new RunEvent.StepStarted(0, 2, 1, StepType.IMPEDANCE, 2, "sweep", "", Totals.ZERO));
        Random noise = new Random(run.id());
        long timeMicros = 0;
        for (double frequencyHz : new double[] {300, 100, 30, 10, 5, 3, 2, 1, 0.5, 0.3, 0.1, 0.03}) {
            long fromMicros = timeMicros;
            double turn = frequencyHz / 3;
            List<Sample> samples = new ArrayList<>();
            for (int row = 0; row < SAMPLES_A_TONE; row++) {
                timeMicros += Math.round(1e6 / frequencyHz / 50);
                double phase = 2 * Math.PI * frequencyHz * timeMicros / 1e6;
                double dropV = 5
                        * ((0.001 + arcOhm / (1 + turn * turn)) * Math.sin(phase)
                                - arcOhm * turn / (1 + turn * turn) * Math.cos(phase));
                samples.add(new Sample(
                        timeMicros,
                        (int) (1e6 * (3.7 + dropV) + 5 * noise.nextGaussian()),
                        (int) (5e5 * Math.sin(phase)),
                        new int[] {250, 250, 250, 250, 300}));
            }
            run.add(Chunk.of(2, TestRun.CALIBRATION, Totals.ZERO, Totals.ZERO, samples));
            run.add(new RunEvent.Excited(
                    timeMicros,
                    2,
                    fromMicros + 1,
                    List.of(frequencyHz),
                    50 * frequencyHz,
                    ExcitationKind.SINE,
                    1 / frequencyHz,
                    List.of(),
                    null));
        }
        run.add(new RunEvent.StepEnded(timeMicros, 2, "complete", 3.7, 0, Totals.ZERO));
        return run.add(new RunEvent.StateChanged(timeMicros, RunState.FINISHED, "", Totals.ZERO))
                .store(database)
                .id();
    }
}
