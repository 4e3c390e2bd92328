package cellfarm.agent.channel;

import cellfarm.agent.recording.Recorder;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a channel must remember across a restart. It is stored as JSON with each commit to the journal.
 *
 * @param lastEpoch of the last assignment that was started or turned down
 * @param lastRunId of the last run that was started
 * @param stoppedRunId a run that was stopped before its start arrived
 * @param trip why the channel is latched; null when it is not
 * @param run null between runs
 */
record Checkpoint(
        int version,
        long lastEpoch,
        long lastRunId,
        long stoppedRunId,
        @Nullable String trip,
        @Nullable Run run) {
    static final int VERSION = 1;
    static final Checkpoint NEW = new Checkpoint(VERSION, 0, 0, 0, null, null);

    /** The run under way. */
    record Run(Recorder.State recorder, boolean stepOpen, double voltageV, double currentA) {}

    static Checkpoint read(byte[] json) {
        Checkpoint checkpoint = Json.read(json, Checkpoint.class);
        if (checkpoint.version() > VERSION) {
            throw new ExplainedException("this journal was written by a newer cellfarm; run that version");
        }
        return checkpoint;
    }
}
