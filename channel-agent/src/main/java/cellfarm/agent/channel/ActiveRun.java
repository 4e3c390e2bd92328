package cellfarm.agent.channel;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.Progress;
import cellfarm.agent.engine.StepEngine;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.ChargePassed;
import cellfarm.agent.safety.Fingerprint;
import cellfarm.agent.safety.RestChecks;
import cellfarm.core.cell.CellType;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Certificate;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A run that has started and not ended: whether it plays, is paused or is ending, and what an outage did to it. */
final class ActiveRun {
    private static final String INTERRUPTED = "interrupted";
    private static final String DIED = "the agent was away";
    private static final double MOST_UNWATCHED_SHARE = 0.1;
    /** Time servers move a clock by this much in the ordinary way. */
    private static final Duration CLOCK_SLACK = Duration.ofSeconds(2);

    private final Plan plan;
    private final Playback playback;
    private final Recorder recorder;
    private final Recovery recovery;
    private final long stepTotal;
    private String unit;
    private double zeroA;
    private @Nullable Outcome outcome;
    private @Nullable Pause pause;
    /** Whether the pause's halt has been confirmed and recorded. */
    private boolean settled;
    /** Open until the instrument has been reached again. */
    private @Nullable Outage outage;

    private double unseenAh;
    private @Nullable Fingerprint beforePause;

    private ActiveRun(Plan plan, Playback playback, Recovery recovery, String unit, double zeroA) {
        this.plan = plan;
        this.playback = playback;
        this.recorder = playback.recorder;
        this.recovery = recovery;
        this.stepTotal = playback.engine.stepTotal();
        this.unit = unit;
        this.zeroA = zeroA;
    }

    static ActiveRun begin(
            Assignment assignment,
            Plan plan,
            Reading atRest,
            Instrument instrument,
            Clock clock,
            Recovery recovery,
            List<Certificate> certificates) {
        CellType type = plan.cellType();
        double capacityAh = Objects.requireNonNullElse(assignment.measuredCapacityAh(), type.capacityAh());
        Progress progress =
                Progress.start(plan.regime(), atRest.voltageV(), type.ocv().socAt(atRest.voltageV()), capacityAh);
        Recorder recorder = new Recorder(assignment.runId(), instrument.calibration());
        recorder.add(new RunEvent.Started(0, clock.now(), instrument.calibration(), certificates));
        TestTime time = new TestTime(clock, recovery.speed(), 0);
        Playback playback = new Playback(plan, progress, false, ChargePassed.NONE, atRest, recorder, instrument, time);
        return new ActiveRun(plan, playback, recovery, instrument.identity(), atRest.currentA());
    }

    /** The run of a checkpoint, paused. */
    static ActiveRun restore(Checkpoint.Run saved, Plan plan, Instrument instrument, Clock clock, Recovery recovery) {
        Duration away = Duration.between(saved.savedAt(), clock.now());
        long awayMicros = (long) (recovery.speed() * Math.max(0, TimeUnit.MICROSECONDS.convert(away)));
        Outage open = saved.outage();
        if (away.isNegative() && open != null && open.peakA() > 0) {
            // The outage's length is unknown, so the unit may have played all that it had.
            awayMicros = open.atMostMicros();
        }
        TestTime time = new TestTime(clock, recovery.speed(), saved.nowMicros() + awayMicros);
        Fingerprint known = saved.fingerprint();
        Reading last =
                new Reading(0, known.voltageV(), known.currentA(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Recorder recorder = Recorder.restore(saved.recorder(), instrument.calibration());
        Playback playback = new Playback(
                plan, saved.progress(), saved.stepOpen(), saved.passed(), last, recorder, instrument, time);
        ActiveRun run = new ActiveRun(plan, playback, recovery, known.unit(), known.zeroA());
        run.outcome = saved.outcome();
        run.outage = open;
        run.beforePause = known;
        Pause pause = Objects.requireNonNullElse(saved.pause(), new Pause(Pause.Kind.OUTAGE, DIED));
        if (pause.endsByItself() && away.plus(CLOCK_SLACK).isNegative()) {
            pause = Pause.doubting("the clock went back while the agent was away, so the outage's length is unknown");
        } else if (pause.endsByItself() && !saved.recorder().calibration().equals(instrument.calibration())) {
            pause = Pause.doubting("the channel's calibration changed while the agent was away");
        }
        run.enter(pause);
        return run;
    }

    long id() {
        return recorder.runId();
    }

    Recorder recorder() {
        return recorder;
    }

    /** Whether the journal should hear from it before the next commit is due. */
    boolean hasNews() {
        return recorder.hasRecords() || playback.isRenewing();
    }

    Reading lastReading() {
        return playback.last();
    }

    /** Null unless the run is paused and its output known or taken to be off. */
    @Nullable
    Pause pause() {
        return settled ? pause : null;
    }

    /** How the run ends once its output is off, or null while it may go on. */
    @Nullable
    Outcome outcome() {
        String trip = playback.trip();
        return trip != null ? Outcome.tripped(trip) : playback.engine.isFinished() ? Outcome.FINISHED : outcome;
    }

    /** Whether it has been halted to end or to pause, and that halt is now to be confirmed. */
    boolean awaitsConfirmation() {
        return !playback.isOutputOn() && (outcome() != null || (pause != null && !settled));
    }

    /** Does one piece of work. True when the journal must be made durable before the next. */
    boolean step() throws IOException {
        return playback.step();
    }

    void requestEnd(Outcome how) throws IOException {
        outcome = outcome == null ? how : outcome;
        playback.halt();
    }

    void requestPause(Pause why) throws IOException {
        if (settled) {
            hold(why);
        } else {
            pause = pause != null && why.endsByItself() ? pause : why;
            playback.halt();
        }
    }

    /** Gives a paused run a new reason. One that waits for a person never gives way to one that does not. */
    void hold(Pause why) {
        enter(pause != null && why.endsByItself() ? pause : why);
    }

    void skip() throws IOException {
        playback.engine.skip();
        playback.halt();
        while (playback.isOutputOn()) {
            playback.step();
        }
        playback.advanceIfEnded();
    }

    /** The probe has shown that the halt for a pause took effect. */
    void confirmPause(Probe probe) {
        beforePause = fingerprint();
        playback.record(probe);
        Pause why = requireNonNull(pause);
        if (why.kind() == Pause.Kind.OUTAGE) {
            outage = Outage.atRest(why.reason(), recorder.timeMicros());
        }
        enter(why);
    }

    /** The instrument is out of reach, with this share of its units perhaps still playing. */
    void lost(String cause, double share) {
        if (settled) {
            return;
        }
        beforePause = fingerprint();
        outage = playback.outage(cause, share);
        playback.abandon();
        if (outcome() == null) {
            enter(
                    pause != null && !pause.endsByItself()
                            ? pause
                            : new Pause(
                                    Pause.Kind.OUTAGE,
                                    mayStillPlay() ? "ALARM: the halt is not confirmed (" + cause + ")" : cause));
        }
    }

    boolean mayStillPlay() {
        return outage != null && outage.mayPlayAt(playback.time.nowMicros());
    }

    /** Records an open outage as a gap, now that the unit is halted; or, without a reading, as far as can be told. */
    void closeOutage(@Nullable Reading atRest, boolean foundOn) {
        Outage open = outage;
        if (open == null) {
            return;
        }
        outage = null;

        long toMicros = Math.max(recorder.timeMicros(), playback.time.nowMicros());
        toMicros = atRest == null
                ? Math.max(toMicros, open.fromMicros() + (open.peakA() > 0 ? open.remainingMicros() : 0))
                : toMicros;
        Fingerprint before = fingerprint();
        // One that cannot stop by itself and was off has lost its power or been halted, most likely with the agent.
        long playedMicros = !foundOn ? 0 : open.playedMicros(toMicros, before, atRest, plan.cellType());
        unseenAh = open.meanA() * playedMicros / 3.6e9;
        recorder.assume(open.meanA(), before.voltageV(), playedMicros);
        recorder.add(new RunEvent.Gap(toMicros, open.fromMicros(), open.cause(), open.mostAh(toMicros)));
        if (atRest != null && outcome() == null) {
            boolean rests = playback.isStepOpen() && playback.engine.stepType() == StepType.REST;
            playback.carryOnFrom(atRest, rests ? toMicros - open.fromMicros() : playedMicros);
            holdIfTooLong(toMicros - open.fromMicros());
            holdIfTooMuch(open);
        }
    }

    /** Why the run cannot go on, or null once it does. A person can overrule a doubt, but no safety check. */
    @Nullable
    String resume(Probe probe, String unitNow, List<Certificate> certificates) {
        Pause why = requireNonNull(pause);
        String unsafe =
                RestChecks.beforeStart(probe, plan.cellType(), plan.regime().limits());
        if (unsafe != null) {
            if (why.endsByItself()) {
                enter(new Pause(Pause.Kind.PERSON, unsafe));
            }
            return unsafe;
        }
        Reading atRest = probe.mean().orElseThrow();
        String doubt =
                why.kind() == Pause.Kind.DOUBT ? null : fingerprint().doubt(unitNow, atRest, plan.cellType(), unseenAh);
        if (doubt != null) {
            enter(Pause.doubting(doubt));
            return doubt + ". Look at the channel, and resume again if all is well";
        }
        unit = unitNow;
        zeroA = atRest.currentA();
        unseenAh = 0;
        beforePause = null;
        playback.record(probe);
        playback.carryOnFrom(atRest, 0);
        recordState(RunState.RUNNING, "", certificates);
        pause = null;
        settled = false;
        return null;
    }

    /** Writes the run's last records. */
    void close(Outcome how, @Nullable Probe confirmation) {
        closeOutage(null, true);
        if (confirmation != null) {
            playback.record(confirmation);
        }
        playback.endStep(INTERRUPTED);
        recordState(how.state(), how.reason(), List.of());
    }

    Checkpoint.Run save() {
        Outage ifKilled = outage != null || settled
                ? outage
                : playback.isHalting() ? Outage.atRest(DIED, recorder.timeMicros()) : playback.outage(DIED, 1);
        return new Checkpoint.Run(
                recorder.state(),
                playback.engine.progress(),
                playback.isStepOpen(),
                fingerprint(),
                playback.passed(),
                playback.time.wall(),
                playback.time.nowMicros(),
                ifKilled,
                pause,
                outcome());
    }

    ChannelStatus.Run status() {
        StepEngine engine = playback.engine;
        Progress progress = engine.progress();
        return new ChannelStatus.Run(
                id(),
                recorder.timeMicros() / 1e6,
                engine.isFinished() ? progress.stepCount() - 1 : progress.stepCount(),
                stepTotal,
                progress.cursor().cycle(),
                engine.isFinished() ? "" : engine.step().text(),
                Math.max(0, Math.min(1, progress.soc().socAt(recorder.totals()))),
                recorder.totals());
    }

    private void holdIfTooLong(long outageMicros) {
        Duration length = Duration.ofMillis((long) (outageMicros / 1e3 / recovery.speed()));
        if (pause != null && pause.endsByItself() && length.compareTo(recovery.longestOutage()) > 0) {

            enter(new Pause(
                    Pause.Kind.PERSON,
                    "the outage lasted " + length.toMinutes()
                            + " minutes, too long to go on unasked. Look at the channel, then resume or stop the run"));
        }
    }

    private void holdIfTooMuch(Outage closed) {
        if (closed.endless()
                && Math.abs(unseenAh) > MOST_UNWATCHED_SHARE * plan.cellType().capacityAh()
                && pause != null
                && pause.endsByItself()) {
            enter(new Pause(
                    Pause.Kind.PERSON,
                    String.format(
                            Locale.ROOT,
                            "the output stayed on unwatched and may have moved %.3f Ah. Look at the cell, then resume or stop the run",
                            Math.abs(unseenAh))));
        }
    }

    private Fingerprint fingerprint() {
        if (beforePause != null) {
            return beforePause;
        }
        Reading last = playback.last();
        return new Fingerprint(
                unit,
                zeroA,
                last.voltageV(),
                last.currentA(),
                playback.engine.progress().soc().socAt(recorder.totals()));
    }

    private void enter(Pause why) {
        boolean isNews = !settled || !why.equals(pause);
        pause = why;
        settled = true;
        if (isNews && outcome() == null) {
            recordState(RunState.PAUSED, why.reason(), List.of());
        }
    }

    private void recordState(RunState state, String reason, List<Certificate> certificates) {
        long atMicros = outage != null || !settled
                ? recorder.timeMicros()
                : Math.max(recorder.timeMicros(), playback.time.nowMicros());
        recorder.add(new RunEvent.StateChanged(atMicros, state, reason, recorder.totals(), certificates));
    }
}
