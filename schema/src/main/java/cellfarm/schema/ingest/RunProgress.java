package cellfarm.schema.ingest;

import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import org.jspecify.annotations.Nullable;

/** The columns of one run that follow from its records, and the rule for which record comes next. No input or output. */
public final class RunProgress {
    private static final String DAMAGED = "cannot store record ";

    final long runId;
    final String channel;
    RunState state;
    String reason;
    long storedSequence;
    Totals totals;

    // What this transaction adds.
    long addedSamples;
    int addedGaps;
    long testTimeMicros;
    RunEvent.@Nullable Started started;
    boolean ended;

    public RunProgress(long runId, String channel, RunState state, String reason, long storedSequence, Totals totals) {
        this.runId = runId;
        this.channel = channel;
        this.state = state;
        this.reason = reason;
        this.storedSequence = storedSequence;
        this.totals = totals;
    }

    public RunState state() {
        return state;
    }

    /** False for a record that is already stored, and for one beyond a hole. */
    boolean wants(RunRecord record) {
        return record.sequence() == storedSequence + 1;
    }

    void add(Entry entry) {
        storedSequence = entry.source().sequence();
        if (reason.startsWith(DAMAGED)) {
            reason = "";
        }
        if (entry instanceof Entry.Samples samples) {
            addedSamples += samples.summary().samples();
            testTimeMicros = Math.max(testTimeMicros, samples.summary().lastTimeMicros());
            totals = samples.totals();
        } else if (entry instanceof Entry.Event event) {
            add(event.event());
        }
    }

    /** Shows the people who watch this run why it no longer advances, and returns the words. */
    String noteDamage(String cause) {
        String note = DAMAGED + (storedSequence + 1) + " of run " + runId + ": " + cause;
        if (reason.isEmpty()) {
            reason = note;
        }
        return note;
    }

    private void add(RunEvent event) {
        testTimeMicros = Math.max(testTimeMicros, event.timeMicros());
        if (event instanceof RunEvent.Started start) {
            started = start;
            enter(RunState.RUNNING, "");
        } else if (event instanceof RunEvent.StepStarted step) {
            totals = step.totals();
        } else if (event instanceof RunEvent.StepEnded step) {
            totals = step.totals();
        } else if (event instanceof RunEvent.Gap) {
            addedGaps++;
        } else if (event instanceof RunEvent.StateChanged change) {
            totals = change.totals();
            ended |= change.state().hasEnded();
            enter(change.state(), change.reason());
        }
    }

    /**
     * A run can be stopped while its first records are on their way, and its channel given to the next. Those records
     * must not revive it; but the channel has the last word on how it ended.
     */
    private void enter(RunState next, String why) {
        if (state == next || state.canBecome(next) || next.hasEnded()) {
            state = next;
            reason = why;
        }
    }
}
