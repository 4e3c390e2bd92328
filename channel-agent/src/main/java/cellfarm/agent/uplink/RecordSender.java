package cellfarm.agent.uplink;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Acknowledgement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Shares one connection between the channels' backlogs, a batch each in turn. One thread calls; it reads the disk. */
final class RecordSender {
    private final Transport transport;
    private final Map<String, ChannelSender> byName = new HashMap<>();
    private final Deque<ChannelSender> turns = new ArrayDeque<>();

    RecordSender(List<Conversation.Channel> channels, Transport transport, Clock clock) {
        this.transport = transport;
        for (Conversation.Channel channel : channels) {
            ChannelSender sender = new ChannelSender(channel.name(), channel.backlog(), transport, clock);
            byName.put(channel.name(), sender);
            turns.add(sender);
        }
    }

    void sendWhatFits() {
        int idleTurns = 0;
        while (idleTurns < turns.size() && transport.hasRoom()) {
            ChannelSender sender = turns.remove();
            turns.add(sender);
            idleTurns = sender.sendNext() ? 0 : idleTurns + 1;
        }
    }

    void acknowledged(String channel, Acknowledgement acknowledgement) {
        Objects.requireNonNull(byName.get(channel)).acknowledged(acknowledgement);
    }
}
