package cellfarm.agent.channel;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.Progress;
import cellfarm.agent.engine.StepEngine;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.CellWatch;
import cellfarm.agent.safety.ChargePassed;
import cellfarm.agent.safety.FollowWatch;
import cellfarm.agent.safety.SensorWatch;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Plays the engine's programs on the instrument, watches every sample, and records it all. */
final class Playback {
    private static final long POLL_MICROS = 100_000;
    // One long gap is the host's doing, and samples follow it. Many in a row mean that nothing can be read.
    private static final int MOST_MISSES = 5;
    private static final long LONGEST_BLIND_MICROS = 3_000_000;

    final Recorder recorder;
    final StepEngine engine;
    final TestTime time;
    private final Plan plan;
    private final Instrument instrument;
    private CellWatch cellWatch;
    private SensorWatch sensorWatch;
    private Reading last;
    private boolean stepOpen;
    /** Chosen, and perhaps started. */
    private @Nullable Program program;
    /** Present once the program has started. */
    private @Nullable FollowWatch followWatch;

    private long programStartMicros;
    private boolean sampled;
    private int missesInARow;
    private long blindMicros;
    private boolean halted;
    /** The journal last saw the output off, in a pause. */
    private boolean resumes;

    private @Nullable String trip;

    Playback(
            Plan plan,
            Progress progress,
            boolean stepOpen,
            ChargePassed passed,
            Reading last,
            Recorder recorder,
            Instrument instrument,
            TestTime time) {
        this.plan = plan;
        this.engine = new StepEngine(plan, progress);
        this.stepOpen = stepOpen;
        this.last = last;
        this.recorder = recorder;
        this.instrument = instrument;
        this.time = time;
        cellWatch = new CellWatch(plan.regime(), plan.cellType(), passed, recorder.totals());
        sensorWatch = newSensorWatch();
    }

    Reading last() {
        return last;
    }

    boolean isStepOpen() {
        return stepOpen;
    }

    boolean isOutputOn() {
        return followWatch != null;
    }

    ChargePassed passed() {
        return cellWatch.passed();
    }

    /** The first safety check that failed, or null. */
    @Nullable
    String trip() {
        return trip;
    }

    /** Does one piece of work. True when a step is about to drive current, and the journal must know of it first. */
    boolean step() throws IOException {
        if (program == null) {
            return prepare();
        }
        if (followWatch == null) {
            start(program);
        } else {
            handle(instrument.poll(POLL_MICROS), program, followWatch);
        }
        return false;
    }

    void halt() throws IOException {
        if (followWatch == null) {
            program = null;
        } else if (!halted) {
            halted = true;
            instrument.halt();
        }
    }

    /** The outage that would begin now. */
    Outage outage(String cause, double share) {
        if (program == null) {
            return Outage.atRest(cause, recorder.timeMicros());
        }
        long playedMicros = isOutputOn() ? recorder.timeMicros() - programStartMicros : 0;
        Outage outage =
                Outage.during(cause, recorder.timeMicros(), program.output(), playedMicros, last.currentA(), share);
        boolean isSteady = program.output() instanceof Output.Current;
        return instrument.traits().stopsByItself() || outage.peakA() == 0
                ? outage
                : outage.withoutEnd(isSteady ? outage.meanA() : last.currentA());
    }

    /** Whether a program is about to start that would move much charge if nobody knew of it. */
    boolean isRenewing() {
        return program != null
                && !isOutputOn()
                && program.output().peakCurrentA() > 0
                && program.output().durationMicros() > Outage.UNRECORDED_MICROS;
    }

    boolean isHalting() {
        return halted && isOutputOn();
    }

    /** Forgets the program of an instrument that was lost. */
    void abandon() {
        recorder.programEnded(recorder.timeMicros());
        program = null;
        followWatch = null;
    }

    /** Starts afresh from a cell at rest, after the step's output played unseen for a time. */
    void carryOnFrom(Reading atRest, long unseenMicros) {
        resumes = true;
        last = atRest;
        cellWatch = new CellWatch(plan.regime(), plan.cellType(), cellWatch.passed(), recorder.totals());
        sensorWatch = newSensorWatch();
        engine.interrupted(unseenMicros, last, recorder.totals());
    }

    /** Keeps a probe with the open step, so that the samples show when the current was off. */
    void record(Probe probe) {
        if (stepOpen && !probe.samples().isEmpty()) {
            long startMicros = Math.max(
                    recorder.timeMicros(),
                    time.nowMicros()
                            - probe.samples().get(probe.samples().size() - 1).timeMicros());
            recorder.programStarted(startMicros, engine.progress().stepCount(), Logging.EVERY_SAMPLE, true);
            probe.samples().forEach(sample -> recorder.add(sample, startMicros + sample.timeMicros()));
            time.set(recorder.timeMicros());
        }
    }

    /** Ends the step if its time has come, and moves on. */
    void advanceIfEnded() {
        String ending = engine.ending();
        if (ending == null || trip != null || engine.isFinished()) {
            return;
        }
        if (ending.equals(StepEngine.OUTLIVED)) {
            trip = "\"" + engine.step().text() + "\" met none of its endings in the longest time that it may take";
            return;
        }
        openStep();
        endStep(ending);
        engine.advance(last, recorder.totals());
    }

    void endStep(String endedBy) {
        if (stepOpen) {
            stepOpen = false;
            recorder.add(new RunEvent.StepEnded(
                    recorder.timeMicros(),
                    engine.progress().stepCount(),
                    endedBy,
                    last.voltageV(),
                    last.currentA(),
                    recorder.totals()));
        }
    }

    private SensorWatch newSensorWatch() {
        return new SensorWatch(
                instrument.calibration(),
                plan.channel().maxCurrentA(),
                plan.cellType().capacityAh(),
                instrument.traits().noisy());
    }

    private void openStep() {
        if (!stepOpen) {
            stepOpen = true;
            Step step = engine.step();
            Progress progress = engine.progress();
            recorder.add(new RunEvent.StepStarted(
                    recorder.timeMicros(),
                    progress.stepCount(),
                    progress.cursor().cycle(),
                    engine.stepType(),
                    step.line(),
                    step.text(),
                    engine.block(),
                    recorder.totals()));
        }
    }

    private boolean prepare() {
        if (engine.ending() != null) {
            advanceIfEnded();
            return false;
        }
        boolean opens = !stepOpen || resumes;
        resumes = false;
        openStep();
        Program next = engine.nextProgram(last);
        program = next;
        halted = false;
        return opens && engine.stepType() != StepType.REST;
    }

    private void start(Program next) throws IOException {
        instrument.load(next);
        sampled = false;
        programStartMicros = Math.max(recorder.timeMicros(), time.nowMicros());
        followWatch = new FollowWatch(
                next.output(),
                instrument.sampleRateHz(next),
                plan.channel().units(),
                instrument.traits().sourcesVoltage());
        recorder.programStarted(
                programStartMicros,
                engine.progress().stepCount(),
                engine.logging(),
                next.output().peakCurrentA() == 0);
        instrument.start();
        time.set(programStartMicros);
    }

    private void handle(@Nullable InstrumentEvent event, Program playing, FollowWatch follow) throws IOException {
        if (event instanceof InstrumentEvent.Sampled taken) {
            onSample(taken.sample(), playing, follow);
        } else if (event instanceof InstrumentEvent.Missed missed) {
            recorder.missed(
                    programStartMicros + missed.fromMicros(),
                    programStartMicros + missed.toMicros(),
                    missed.cause(),
                    playing.output().peakCurrentA());
            blindMicros += missed.toMicros() - missed.fromMicros();
            if (++missesInARow >= MOST_MISSES && blindMicros >= LONGEST_BLIND_MICROS) {
                tripOn("the cell cannot be watched: no reading has been usable for " + blindMicros / 1_000_000 + " s ("
                        + missed.cause() + ")");
            }
        } else if (event instanceof InstrumentEvent.Fault fault) {
            tripOn(fault.message());
        } else if (event instanceof InstrumentEvent.Ended ended) {
            onEnded(ended, playing);
        }
    }

    private void onSample(Sample sample, Program playing, FollowWatch follow) throws IOException {
        sampled = true;
        missesInARow = 0;
        blindMicros = 0;
        Reading reading = Reading.of(sample, instrument.calibration());
        long atMicros = programStartMicros + sample.timeMicros();
        long sinceMicros = Math.max(0, atMicros - recorder.timeMicros());
        Totals totals = recorder.totals().after(reading.currentA(), reading.voltageV(), sinceMicros / 1e6);
        String broken = sensorWatch.check(sample, reading, sinceMicros);
        broken = broken != null
                ? broken
                : cellWatch.check(reading, sinceMicros, totals, engine.allowanceV(reading, totals));
        // A voltage source lets the current fall just past the step's ending, which this reading then meets.
        boolean mayTaper =
                instrument.traits().sourcesVoltage() && playing.backstop().endsAt(reading.voltageV());
        broken = broken != null || halted || mayTaper ? broken : follow.check(reading);
        if (broken != null) {
            tripOn(broken);
        }
        last = reading;
        recorder.add(sample, atMicros);
        time.set(recorder.timeMicros());
        if (engine.observe(reading, recorder.totals())) {
            halt();
        }
    }

    private void onEnded(InstrumentEvent.Ended ended, Program played) {
        program = null;
        followWatch = null;
        if (!sampled) {
            recorder.assume(
                    Outage.meanA(played.output(), ended.timeMicros(), last.currentA()),
                    last.voltageV(),
                    ended.timeMicros());
        }
        recorder.programEnded(programStartMicros + ended.timeMicros());
        time.set(recorder.timeMicros());
        RunEvent excited = ended.whole()
                ? engine.excited(programStartMicros, recorder.timeMicros(), instrument.sampleRateHz(played))
                : null;
        if (excited != null) {
            recorder.add(excited);
        }
        engine.programEnded(ended.timeMicros(), ended.whole(), last, recorder.totals());
        advanceIfEnded();
    }

    private void tripOn(String reason) throws IOException {
        trip = trip == null ? reason : trip;
        halt();
    }
}
