package cellfarm.analysis.worker;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.analysis.impedance.StepSpectrum;
import cellfarm.analysis.record.Spool;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StoredRun;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A stored step's excitations and their samples. Long windows are decoded once, and kept on disk until it is closed. */
final class ExcitedStep implements AutoCloseable {
    /** The estimator keeps a shorter record in memory. */
    private static final int FEWEST_SPOOLED_SAMPLES = 100_000;

    final StoredRun run;
    final EndedStep step;
    private final Runnable checkIn;
    private final Map<RunEvent.Excited, StoredRun.Excitation> excitations = new LinkedHashMap<>();
    private final Map<RunEvent.Excited, Spool> spools = new HashMap<>();

    ExcitedStep(StoredRun run, EndedStep step, Runnable checkIn) {
        this.run = run;
        this.step = step;
        this.checkIn = checkIn;
        if (step.type() == StepType.IMPEDANCE) {
            run.excitations(step).forEach(excitation -> excitations.put(excitation.event(), excitation));
        }
    }

    List<RunEvent.Excited> events() {
        return List.copyOf(excitations.keySet());
    }

    SampleSource samples(RunEvent.Excited event) {
        double expected = (double) (event.timeMicros() - event.fromMicros()) / 1e6 * event.sampleRateHz();
        return expected < FEWEST_SPOOLED_SAMPLES
                ? stored(event)
                : spools.computeIfAbsent(event, unused -> new Spool(stored(event), checkIn));
    }

    @Override
    public void close() {
        spools.values().forEach(Spool::close);
    }

    /** Timed from the window's start: months into a run, seconds in a double would blur a kilohertz phase. */
    private SampleSource stored(RunEvent.Excited event) {
        StoredRun.Excitation excitation = Objects.requireNonNull(excitations.get(event));
        return StepSpectrum.window(
                event,
                sink -> run.forEachChunk(excitation, chunk -> {
                    checkIn.run();
                    for (int row = 0; row < chunk.size() && chunk.stepCount() == event.stepCount(); row++) {
                        sink.accept(
                                (double) (chunk.timesMicros()[row] - event.fromMicros()) / 1e6,
                                chunk.voltageV(row),
                                chunk.currentA(row));
                    }
                }));
    }
}
