package cellfarm.orchestrator.rack;

import cellfarm.core.message.Reply;
import cellfarm.orchestrator.scheduling.Errand;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.UUID;

/** What nodes tell each other, as JSON. Times are on the sender's monotonic clock, but for an errand's deadline. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Letter.Bulletin.class, name = "bulletin"),
    @JsonSubTypes.Type(value = Letter.Halt.class, name = "halt"),
    @JsonSubTypes.Type(value = Letter.Answer.class, name = "answer"),
    @JsonSubTypes.Type(value = Letter.Nudge.class, name = "nudge")
})
sealed interface Letter {
    /** All that a node has heard first hand. */
    record Bulletin(UUID from, long clockMicros, boolean hasDatabase, List<Word> words) implements Letter {}

    /** An errand that only switches an output off, and so may go past the database. */
    record Halt(UUID from, UUID to, long id, Errand errand) implements Letter {}

    /** The channel's reply to a halt. */
    record Answer(UUID to, long id, Reply reply) implements Letter {}

    /** There is something in the mailbox. */
    record Nudge() implements Letter {}
}
