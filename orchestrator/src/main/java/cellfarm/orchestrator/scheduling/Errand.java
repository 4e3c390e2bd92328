package cellfarm.orchestrator.scheduling;

import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;

/**
 * A person's command. Each hop restates the deadline on the next one's clock, erring early.
 *
 * @param deadlineMicros on the monotonic clock of the node that holds the errand
 */
public record Errand(String channel, Command.Kind kind, long runId, long deadlineMicros) {
    /** It can only switch an output off, and a repeat is harmless. */
    public boolean halts() {
        return kind == Command.Kind.STOP || kind == Command.Kind.PAUSE || kind == Command.Kind.ESTOP;
    }

    public Reply notConnected() {
        return new Reply(0, false, "channel " + channel + " is not connected");
    }
}
