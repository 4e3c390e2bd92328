package cellfarm.agent.channel;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import java.util.concurrent.CompletableFuture;

/** A channel as the uplink sees it. Any thread may call, and no call blocks. */
public interface ChannelPort {
    ChannelStatus status();

    CompletableFuture<Reply> submit(Command command);
}
