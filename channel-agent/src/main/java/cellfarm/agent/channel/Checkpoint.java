package cellfarm.agent.channel;

import cellfarm.agent.engine.Progress;
import cellfarm.agent.recording.Recorder;
import cellfarm.agent.safety.ChargePassed;
import cellfarm.agent.safety.Fingerprint;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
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

    /**
     * The run under way.
     *
     * @param nowMicros the test time at {@code savedAt}
     * @param outage the one that begins if the agent dies now; null when a person has paused the run
     * @param outcome how the run ends once its halt is confirmed
     */
    record Run(
            Recorder.State recorder,
            Progress progress,
            boolean stepOpen,
            Fingerprint fingerprint,
            ChargePassed passed,
            Instant savedAt,
            long nowMicros,
            @Nullable Outage outage,
            @Nullable Pause pause,
            @Nullable Outcome outcome) {}

    static Checkpoint read(byte[] json) {
        if (Json.read(json, JsonNode.class).path("version").asInt() > VERSION) {
            throw new ExplainedException("this journal was written by a newer cellfarm; run that version");
        }
        return Json.read(json, Checkpoint.class);
    }
}
