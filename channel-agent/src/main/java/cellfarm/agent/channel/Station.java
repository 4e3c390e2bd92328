package cellfarm.agent.channel;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.instrument.SilentInstrumentException;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.safety.RestChecks;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Certificate;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One channel's instrument with the run on it: connects, plays, confirms halts, and carries on after trouble. */
final class Station {
    private static final Logger LOG = LoggerFactory.getLogger(Station.class);

    // A cable with a loose contact must not switch a cell on and off all night.
    private static final int MOST_LOSSES = 5;
    private static final long LONGEST_FILL_MICROS = 550_000;
    private static final String ALARM = "ALARM: ";
    private static final long LOSSES_FORGIVEN_MICROS = 600_000_000;

    final Instrument instrument;
    final Ledger ledger;
    private final String name;
    private final Clock clock;
    private final long commitPeriodMicros;
    private final Recovery recovery;
    private final List<Certificate> certificates;
    private @Nullable String disconnection = "not connected yet";
    private @Nullable ActiveRun run;
    private @Nullable Reading atRest;
    private long lookDueMicros;
    private long commitDueMicros;
    private long lastLossMicros;
    private int losses;

    Station(
            String name,
            Instrument instrument,
            Journal journal,
            Clock clock,
            long commitPeriodMicros,
            Recovery recovery,
            List<Certificate> certificates) {
        this.certificates = certificates;
        this.name = name;
        this.instrument = instrument;
        this.clock = clock;
        this.commitPeriodMicros = commitPeriodMicros;
        this.recovery = recovery;
        ledger = new Ledger(journal);
        run = ledger.recover(instrument, clock, recovery);
        if (run != null) {
            commit();
        }
    }

    @Nullable
    ActiveRun run() {
        return run;
    }

    /** Why the instrument is out of reach, or null. */
    @Nullable
    String disconnection() {
        return disconnection;
    }

    void connect() throws IOException {
        instrument.connect();
        Probe probe = look();
        disconnection = null;
        if (run != null) {
            run.closeOutage(atRest, instrument.wasFoundOn());
            String doubt = RestChecks.afterHalt(probe);
            if (doubt != null && atRest != null) {
                finish(run, Outcome.tripped("").unconfirmed(doubt), probe);
            } else {
                commit();
            }
        }
    }

    /** Does one piece of work. False when there was none. */
    boolean step() throws IOException {
        if (disconnection != null) {
            connect();
            return run != null;
        }
        Pause pause = run == null ? null : run.pause();
        if (run != null && (pause == null || run.awaitsConfirmation())) {
            advance(run);
            return true;
        }
        if (run != null && pause != null && pause.endsByItself() && ledger.trip == null && ledger.trouble() == null) {
            return resume(run) == null;
        }
        if (clock.monotonicMicros() >= lookDueMicros) {
            watchAtRest();
        }
        return false;
    }

    /** Starts a run, or says why not. */
    @Nullable
    String begin(Assignment assignment, Plan plan) throws IOException {
        Probe probe = look();
        String refusal =
                RestChecks.beforeStart(probe, plan.cellType(), plan.regime().limits());
        refusal = refusal != null ? refusal : RestChecks.ofCertificates(certificates, instrument.identity());
        if (refusal == null) {
            run = ActiveRun.begin(
                    assignment, plan, probe.mean().orElseThrow(), instrument, clock, recovery, certificates);
            ledger.lastRunId = assignment.runId();
            losses = 0;
        }
        return refusal;
    }

    @Nullable
    String resume(ActiveRun paused) throws IOException {
        String refusal = RestChecks.ofCertificates(certificates, instrument.identity());
        if (refusal == null) {
            refusal = paused.resume(look(), instrument.identity(), certificates);
        } else {
            paused.hold(new Pause(Pause.Kind.PERSON, refusal));
        }
        commitDurably();
        return refusal;
    }

    /** Sees a requested end or pause through to its confirmed halt, as far as the instrument can be reached. */
    void settle() throws IOException {
        Outcome outcome = run == null ? null : run.outcome();
        if (run != null && outcome != null && disconnection != null) {
            finish(run, run.mayStillPlay() ? outcome.unconfirmed(disconnection) : outcome, null);
        }
        while (run != null && disconnection == null && (run.pause() == null || run.awaitsConfirmation())) {
            advance(run);
        }
        commitDurably();
    }

    Probe look() throws IOException {
        Probe probe = Probe.take(instrument);
        atRest = probe.mean().orElse(null);
        lookDueMicros = clock.monotonicMicros() + instrument.traits().idleLookMicros();
        return probe;
    }

    /** A cable that is gone pauses the run. A unit that has fallen silent, or a fault of ours, trips it. */
    void onLost(Exception failure) {
        boolean isCable = failure instanceof IOException && !(failure instanceof SilentInstrumentException);
        String cause = failure instanceof IOException
                ? String.valueOf(failure.getMessage())
                : "a fault in cellfarm: " + failure;
        try {
            instrument.halt();
        } catch (IOException e) {
            LOG.debug("{}: the halt could not be sent", name, e);
        }
        double share = instrument.unreachableShare();
        instrument.close();
        if (!(failure instanceof IOException)) {
            LOG.error("{}: {}", name, cause, failure);
        } else if (disconnection == null) {
            LOG.warn("{}: {}", name, cause);
        }
        disconnection = cause;
        atRest = null;
        if (run != null && (run.pause() == null || !(failure instanceof IOException))) {
            interrupt(run, cause, share, isCable);
        }
    }

    void release(String why) {
        instrument.close();
        disconnection = why;
    }

    void commit() {
        ledger.commit(run);
        commitDueMicros = clock.monotonicMicros() + commitPeriodMicros;
    }

    /** Only with the output off. Returns why the disk failed, or null. */
    @Nullable
    String commitDurably() {
        commit();
        return ledger.sync();
    }

    ChannelStatus status() {
        Pause pause = run == null ? null : run.pause();
        Reading reading = run != null && pause == null ? run.lastReading() : atRest;
        ChannelStatus.State state = run == null ? ChannelStatus.State.IDLE : ChannelStatus.State.RUNNING;
        String reason = "";
        if (ledger.trip != null) {
            state = ChannelStatus.State.TRIPPED;
            reason = ledger.trip;
        } else if (disconnection != null) {
            state = ChannelStatus.State.DISCONNECTED;
            reason = run != null && run.mayStillPlay()
                    ? "ALARM: the halt is not confirmed (" + disconnection + ")"
                    : disconnection;
        } else if (pause != null) {
            state = ChannelStatus.State.PAUSED;
            reason = pause.reason();
        }
        return new ChannelStatus(
                name,
                state,
                reason,
                reading == null ? null : reading.voltageV(),
                reading == null ? null : reading.currentA(),
                reading == null || !Double.isFinite(reading.hottestC()) ? null : reading.hottestC(),
                run == null ? null : run.status());
    }

    /** An output stage can also fail while nothing plays. */
    private void watchAtRest() throws IOException {
        String flowing = RestChecks.afterHalt(look());
        if (flowing != null && atRest != null && (ledger.trip == null || !ledger.trip.startsWith(ALARM))) {
            ledger.trip = ALARM + flowing + "; disconnect the cell";
            LOG.error("{}: {}", name, ledger.trip);
            commitDurably();
        }
    }

    private void interrupt(ActiveRun active, String cause, double share, boolean isCable) {
        losses = clock.monotonicMicros() - lastLossMicros > LOSSES_FORGIVEN_MICROS ? 1 : losses + 1;
        lastLossMicros = clock.monotonicMicros();
        active.lost(cause, share);
        Outcome outcome = active.outcome();
        if (!isCable || outcome != null) {
            Outcome how = outcome != null ? outcome : Outcome.tripped("");
            finish(active, isCable && !active.mayStillPlay() ? how : how.unconfirmed(cause), null);
            return;
        }
        if (losses >= MOST_LOSSES) {
            active.hold(new Pause(
                    Pause.Kind.PERSON, "the link keeps failing (" + cause + "). Mend it, then resume the run"));
        }
        commitDurably();
    }

    private void advance(ActiveRun active) throws IOException {
        if (active.awaitsConfirmation()) {
            confirm(active);
            return;
        }
        String trouble = null;
        if (active.step()) {
            trouble = commitDurably();
        } else if (active.hasNews() || isCommitDue(active)) {
            commit();
            trouble = ledger.trouble();
        }
        if (trouble != null) {
            active.requestPause(new Pause(Pause.Kind.JOURNAL, trouble));
        }
    }

    /** At 1 kHz a chunk fills in two periods and is committed then, so a commit between would only double the work. */
    private boolean isCommitDue(ActiveRun active) {
        long lateMicros = clock.monotonicMicros() - commitDueMicros;
        return lateMicros
                >= (active.recorder().isFillingUp() ? Math.min(LONGEST_FILL_MICROS, commitPeriodMicros * 11 / 10) : 0);
    }

    private void confirm(ActiveRun active) throws IOException {
        Probe probe = look();
        String doubt = RestChecks.afterHalt(probe);
        Outcome outcome = active.outcome();
        if (doubt != null) {
            finish(active, (outcome != null ? outcome : Outcome.tripped("")).unconfirmed(doubt), probe);
        } else if (outcome != null) {
            finish(active, outcome, probe);
        } else {
            active.confirmPause(probe);
            commitDurably();
        }
    }

    private void finish(ActiveRun active, Outcome outcome, @Nullable Probe confirmation) {
        active.close(outcome, confirmation);
        run = null;
        if (outcome.state() == RunState.TRIPPED) {
            ledger.trip = outcome.reason();
            LOG.warn("{} tripped: {}", name, outcome.reason());
        }
        ledger.commit(active.recorder().takeRecords(), null);
        ledger.sync();
    }
}
