package cellfarm.schema.queue;

import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Commands on their way between nodes. Times are on the database's clock. */
public interface Mailbox {
    /** A command that one node has taken, with the time it has left. */
    record Posted(long id, String channel, Command.Kind kind, long runId, long leftMicros) {}

    long nowMicros();

    /** Returns the command's id; empty when no live node holds the channel. */
    Optional<Long> post(String channel, Command.Kind kind, long runId, long expiresMicros);

    /** Those for this node's channels, oldest first. None is ever taken twice. */
    List<Posted> take(UUID node);

    void answer(long id, Reply reply);

    Optional<Reply> answerTo(long id);
}
