package cellfarm.agent.channel;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.Progress;
import cellfarm.agent.engine.StepEngine;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.LimitWatch;
import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run under way: plays the engine's programs on the instrument, watches every sample, and records it all. */
final class ActiveRun {
    private static final long POLL_MICROS = 100_000;
    private static final String INTERRUPTED = "interrupted";

    private final Instrument instrument;
    private final Clock clock;
    private final StepEngine engine;
    private final LimitWatch limitWatch;
    private final Recorder recorder;
    private final long stepTotal;
    private Reading last;
    private @Nullable Program playing;
    private long programStartMicros;
    private long lastHeardAtMicros;
    private boolean halted;
    private boolean stepOpen;
    private @Nullable Outcome outcome;

    ActiveRun(long runId, Plan plan, Progress progress, Reading atRest, Instrument instrument, Clock clock) {
        this.instrument = instrument;
        this.clock = clock;
        this.engine = new StepEngine(plan, progress);
        this.limitWatch = new LimitWatch(plan.regime().limits());
        this.recorder = new Recorder(runId, instrument.calibration());
        this.stepTotal = engine.stepTotal();
        this.last = atRest;
        this.lastHeardAtMicros = clock.monotonicMicros();
        recorder.add(new RunEvent.Started(0, clock.now(), instrument.calibration()));
    }

    Recorder recorder() {
        return recorder;
    }

    Reading lastReading() {
        return last;
    }

    boolean isStepOpen() {
        return stepOpen;
    }

    /** Does one piece of work. Returns how the run ends, once its output is off; otherwise null. */
    @Nullable
    Outcome step() throws IOException {
        Program program = playing;
        if (program != null) {
            handle(instrument.poll(POLL_MICROS), program);
        } else if (outcome == null) {
            playNext();
        }
        return playing == null ? outcome : null;
    }

    /** Halts at once and has the run end so. The first reason stands, unless a later one is a trip. */
    void end(Outcome how) throws IOException {
        if (outcome == null || (how.state() == RunState.TRIPPED && outcome.state() != RunState.TRIPPED)) {
            outcome = how;
        }
        halt();
    }

    /** How the run ends when its instrument is lost. What was loaded may play on to its end, unseen. */
    Outcome lost(String cause) {
        Program program = playing;
        playing = null;
        if (program != null) {
            long fromMicros = recorder.timeMicros();
            long toMicros =
                    Math.max(fromMicros, programStartMicros + program.output().durationMicros());
            recorder.add(new RunEvent.Gap(
                    toMicros, fromMicros, cause, program.output().peakCurrentA() * (toMicros - fromMicros) / 3.6e9));
        }
        return (outcome != null ? outcome : Outcome.tripped("")).unconfirmed(cause);
    }

    /** Writes the run's last records. A probe that confirmed the halt of an unfinished step is kept with that step. */
    void close(Outcome how, @Nullable Probe confirmation) {
        if (stepOpen && confirmation != null) {
            long startMicros = nowInTestMicros();
            recorder.programStarted(startMicros, engine.progress().stepCount(), Logging.EVERY_SAMPLE, true);
            confirmation.samples().forEach(sample -> recorder.add(sample, startMicros + sample.timeMicros()));
        }
        if (stepOpen) {
            endStep(INTERRUPTED);
        }
        recorder.add(new RunEvent.StateChanged(recorder.timeMicros(), how.state(), how.reason(), recorder.totals()));
    }

    ChannelStatus.Run status() {
        Progress progress = engine.progress();
        return new ChannelStatus.Run(
                recorder.runId(),
                recorder.timeMicros() / 1e6,
                engine.isFinished() ? progress.stepCount() - 1 : progress.stepCount(),
                stepTotal,
                progress.cursor().cycle(),
                engine.isFinished() ? "" : engine.step().text(),
                Math.max(0, Math.min(1, progress.soc().socAt(recorder.totals()))),
                recorder.totals());
    }

    private void playNext() throws IOException {
        Step step = engine.step();
        Progress progress = engine.progress();
        if (!stepOpen) {
            stepOpen = true;
            recorder.add(new RunEvent.StepStarted(
                    recorder.timeMicros(),
                    progress.stepCount(),
                    progress.cursor().cycle(),
                    engine.stepType(),
                    step.line(),
                    step.text(),
                    "",
                    recorder.totals()));
        }
        Program program = engine.nextProgram(last);
        instrument.load(program);
        playing = program;
        halted = false;
        programStartMicros = nowInTestMicros();
        instrument.start();
        programStartMicros = nowInTestMicros();
        lastHeardAtMicros = clock.monotonicMicros();
        Logging logging = engine.tone() == null ? step.logging() : Logging.EVERY_SAMPLE;
        recorder.programStarted(
                programStartMicros,
                progress.stepCount(),
                logging,
                program.output().peakCurrentA() == 0);
    }

    /** No samples come between programs, so the clock bridges that time. */
    private long nowInTestMicros() {
        return recorder.timeMicros() + clock.monotonicMicros() - lastHeardAtMicros;
    }

    private void handle(@Nullable InstrumentEvent event, Program program) throws IOException {
        if (event instanceof InstrumentEvent.Sampled sampled) {
            onSample(sampled.sample());
        } else if (event instanceof InstrumentEvent.Missed missed) {
            recorder.missed(
                    programStartMicros + missed.fromMicros(),
                    programStartMicros + missed.toMicros(),
                    missed.cause(),
                    program.output().peakCurrentA());
        } else if (event instanceof InstrumentEvent.Fault fault) {
            end(Outcome.tripped(fault.message()));
        } else if (event instanceof InstrumentEvent.Ended ended) {
            onEnded(ended, program);
        }
    }

    private void onSample(Sample sample) throws IOException {
        Reading reading = Reading.of(sample, instrument.calibration());
        long atMicros = programStartMicros + sample.timeMicros();
        String broken = limitWatch.check(reading, atMicros - recorder.timeMicros());
        if (broken != null) {
            end(Outcome.tripped(broken));
        }
        last = reading;
        recorder.add(sample, atMicros);
        if (engine.observe(reading, recorder.totals())) {
            halt();
        }
    }

    private void onEnded(InstrumentEvent.Ended ended, Program program) throws IOException {
        playing = null;
        lastHeardAtMicros = clock.monotonicMicros();
        recorder.programEnded(programStartMicros + ended.timeMicros());
        Tone tone = engine.tone();
        if (tone != null && ended.whole()) {
            long fromMicros = programStartMicros + Math.round(tone.settlingCycles() * 1e6 / tone.frequencyHz());
            recorder.add(new RunEvent.Excited(
                    recorder.timeMicros(),
                    engine.progress().stepCount(),
                    fromMicros,
                    List.of(tone.frequencyHz()),
                    instrument.sampleRateHz(program)));
        }
        engine.programEnded(ended.timeMicros(), ended.whole());
        String ending = engine.ending();
        if (outcome != null || ending == null) {
            return;
        }
        if (ending.equals(StepEngine.OUTLIVED)) {
            end(Outcome.tripped(
                    "\"" + engine.step().text() + "\" met none of its endings in the longest time that it may take"));
            return;
        }
        endStep(ending);
        engine.advance(last, recorder.totals());
        if (engine.isFinished()) {
            outcome = Outcome.FINISHED;
        }
    }

    private void endStep(String endedBy) {
        stepOpen = false;
        recorder.add(new RunEvent.StepEnded(
                recorder.timeMicros(),
                engine.progress().stepCount(),
                endedBy,
                last.voltageV(),
                last.currentA(),
                recorder.totals()));
    }

    private void halt() throws IOException {
        if (playing != null && !halted) {
            halted = true;
            instrument.halt();
        }
    }
}
