package cellfarm.orchestrator.rack;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** What the HTTP API needs from the part of the orchestrator that talks to agents. Calls may block. */
public interface RackControl {
    /**
     * A channel's last word.
     *
     * @param heardAt when an orchestrator received it
     * @param connected whether its agent is connected now
     */
    record Live(ChannelStatus status, Instant heardAt, boolean connected) {}

    /** By channel name. A channel that has not spoken since the cluster started is absent. */
    Map<String, Live> live();

    /** Sends a command and waits a few seconds for the reply. One that cannot be delivered is refused, with why. */
    Reply command(String channel, Command.Kind kind, long runId);

    /** As {@link #command}, but returns at once and does not wait for the database to show the effect. */
    CompletableFuture<Reply> send(String channel, Command.Kind kind, long runId);

    /** Looks at the queue now, because a run was submitted or a cell was moved. */
    void wakeScheduler();
}
