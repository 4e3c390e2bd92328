package cellfarm.schema.ingest;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.ChunkSummary;
import cellfarm.core.sample.Totals;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Objects;

/** A record that was read and found whole. */
sealed interface Entry {
    RunRecord source();

    /** A chunk, and the run's totals at its end. */
    record Samples(RunRecord source, ChunkSummary summary, Totals totals) implements Entry {}

    /**
     * An event.
     *
     * @param json as it was sent, with any fields that only a newer agent knows
     */
    record Event(RunRecord source, RunEvent event, JsonNode json) implements Entry {}

    /** Throws {@link IllegalArgumentException} when the record is damaged. */
    static Entry read(RunRecord record) {
        if (record.kind() == RunRecord.Kind.CHUNK) {
            Chunk chunk = ChunkCodec.decode(record.payload());
            return new Samples(record, ChunkSummary.of(chunk), chunk.atLast());
        }
        RunEvent event = Json.read(record.payload(), RunEvent.class);
        if (!isWhole(event)) {
            throw new IllegalArgumentException("the event lacks a field, or names a state that no channel can report");
        }
        return new Event(record, event, Json.read(record.payload(), JsonNode.class));
    }

    private static boolean isWhole(RunEvent event) {
        if (event instanceof RunEvent.Started started) {
            return given(started.startedAt(), started.calibration());
        } else if (event instanceof RunEvent.StepStarted step) {
            return given(step.stepType(), step.text(), step.block(), step.totals());
        } else if (event instanceof RunEvent.StepEnded step) {
            return given(step.endedBy(), step.totals());
        } else if (event instanceof RunEvent.StateChanged change) {
            return given(change.state(), change.reason(), change.totals())
                    && change.state() != RunState.QUEUED
                    && change.state() != RunState.ASSIGNED;
        }
        return !(event instanceof RunEvent.Excited excited) || given(excited.frequenciesHz());
    }

    private static boolean given(Object... fields) {
        return Arrays.stream(fields).allMatch(Objects::nonNull);
    }
}
