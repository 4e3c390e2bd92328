package cellfarm.schema.queue;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import org.jspecify.annotations.Nullable;

/**
 * Who last spoke for a channel, and the rule for who may next.
 *
 * @param isLive its agent is connected to a node that is alive
 */
public record Seat(
        String channel,
        String agent,
        Hello.Origin origin,
        boolean isLive,
        @Nullable Long activeRunId) {
    /** Throws {@link BadInputException}, with the remedy, unless this hello may have the channel. */
    public void checkClaim(Hello hello) {
        boolean isSameFolder = agent.equals(hello.agent())
                && origin.folderId().equals(hello.origin().folderId());
        if (isSameFolder && origin.processId().equals(hello.origin().processId())) {
            // A node that was frozen may come upon a hello long after its agent has gone elsewhere.
            if (hello.origin().attempt() < origin.attempt()) {
                throw new BadInputException("the agent has made a newer connection");
            }
        } else if (isLive) {
            throw new BadInputException("channel " + channel + " belongs to agent " + agent + ", which is connected; "
                    + (isSameFolder
                            ? "after a restart this passes, but a copy of its data folder must not be used"
                            : "give this channel another name"));
        } else if (!isSameFolder && activeRunId != null) {
            throw new BadInputException(
                    "channel " + channel + " has run " + activeRunId + " active under agent " + agent
                            + "; bring that agent back with its data folder, give this channel another name, or give the run up"
                            + " with 'cellfarm stop " + activeRunId + " --abandon'");
        }
    }
}
