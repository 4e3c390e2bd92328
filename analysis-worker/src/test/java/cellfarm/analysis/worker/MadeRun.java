package cellfarm.analysis.worker;

import cellfarm.analysis.impedance.MadeRecord;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestRun;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Writes the records that an agent would, for a cell whose voltage runs in straight lines. */
final class MadeRun {

    private static final int SAMPLES_A_CHUNK = 25;

    final TestRun run;
    private final List<Sample> open = new ArrayList<>();
    private Totals totals = Totals.ZERO;
    private Totals atFirst = Totals.ZERO;
    private long timeMicros;
    private int stepCount;
    int cycle = 1;
    int samplesAStep = 1000;
    int samplesATone = 2000;

    MadeRun(Database database, String cell) {
        run = TestRun.assigned(database, cell, "channel-" + cell).started();
    }

    MadeRun ramp(StepType type, double currentA, double hours, double fromV, double toV, String endedBy) {
        begin(type);
        for (int sample = 0; sample < samplesAStep; sample++) {
            double voltageV = fromV + (toV - fromV) * (sample + 0.5) / samplesAStep;
            sample(Math.round(hours * 3.6e9 / samplesAStep), voltageV, currentA);
        }
        return end(endedBy, toV, currentA);
    }

    /** Each tone in turn, sampled at 1 kHz. */
    MadeRun sweep(double... frequenciesHz) {
        begin(StepType.IMPEDANCE);
        for (double frequencyHz : frequenciesHz) {
            long fromMicros = timeMicros + 1000;
            for (int sample = 0; sample < samplesATone; sample++) {
                Complex currentA = new Complex(0, 2 * Math.PI * frequencyHz * sample / 1000).exp();
                sample(
                        1000,
                        3.7 + currentA.multiply(MadeRecord.trueOhm(frequencyHz)).getReal(),
                        currentA.getReal());
            }
            seal();
            run.add(new RunEvent.Excited(timeMicros, stepCount, fromMicros, List.of(frequencyHz), 1000));
        }
        return end("complete", 3.7, 0);
    }

    private void begin(StepType type) {
        stepCount++;
        run.add(new RunEvent.StepStarted(timeMicros, stepCount, cycle, type, stepCount, type.name(), "", totals));
    }

    private void sample(long afterMicros, double voltageV, double currentA) {
        timeMicros += afterMicros;
        totals = totals.after(currentA, voltageV, afterMicros / 1e6);
        if (open.isEmpty()) {
            atFirst = totals;
        }
        open.add(new Sample(timeMicros, (int) Math.round(voltageV * 1e6), (int) Math.round(currentA * 1e5), new int[] {
            250, 250, 250, 250, 250
        }));
        if (open.size() == SAMPLES_A_CHUNK) {
            seal();
        }
    }

    private void seal() {
        if (!open.isEmpty()) {
            run.add(Chunk.of(stepCount, TestRun.CALIBRATION, atFirst, totals, open));
            open.clear();
        }
    }

    private MadeRun end(String endedBy, double voltageV, double currentA) {
        seal();
        run.add(new RunEvent.StepEnded(timeMicros, stepCount, endedBy, voltageV, currentA, totals));
        return this;
    }

    void finish(Database database) {
        run.add(new RunEvent.StateChanged(timeMicros, RunState.FINISHED, "", totals))
                .store(database);
    }
}
