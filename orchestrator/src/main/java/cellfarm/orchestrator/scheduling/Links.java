package cellfarm.orchestrator.scheduling;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The channels that are connected to this orchestrator, first hand. Any thread may call; nothing blocks. */
public interface Links {
    /**
     * A connected channel.
     *
     * @param epoch that of its seat, which rises each time its agent connects
     * @param status its last on this connection, heard at {@code heardMicros} on the monotonic clock
     */
    record Link(long epoch, @Nullable ChannelStatus status, long heardMicros) {}

    Optional<Link> find(String channel);

    /** False when the channel is not connected under this epoch. True does not mean that it arrives. */
    boolean send(String channel, long epoch, Command command, long deadlineMicros);
}
