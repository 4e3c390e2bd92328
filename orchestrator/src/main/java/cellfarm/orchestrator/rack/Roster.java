package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.orchestrator.mqtt.Peer;
import cellfarm.orchestrator.scheduling.Links;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Which connection speaks for which channel, and each channel's last word. Any thread may call; nothing blocks. */
final class Roster implements Links {
    private record Seat(String agent, Peer peer, Link link) {}

    private final Clock clock;
    private final Map<String, Seat> seats = new TreeMap<>();
    private final Map<String, RackControl.Live> live = new TreeMap<>();
    private long connections;

    Roster(Clock clock) {
        this.clock = clock;
    }

    synchronized Optional<String> agentOf(String channel) {
        return Optional.ofNullable(seats.get(channel)).map(Seat::agent);
    }

    /** An earlier connection of the same agent is closed: it is most likely dead, and has not yet timed out. */
    synchronized void join(Hello hello, Peer peer) {
        List<Peer> earlier = seats.values().stream()
                .filter(seat -> seat.agent().equals(hello.agent()))
                .map(Seat::peer)
                .distinct()
                .toList();
        for (Peer other : earlier) {
            leave(other);
            other.close();
        }
        Seat seat = new Seat(hello.agent(), peer, new Link(++connections, null, clock.monotonicMicros()));
        hello.channels().forEach(channel -> seats.put(channel.name(), seat));
    }

    synchronized void leave(Peer peer) {
        seats.values().removeIf(seat -> seat.peer().equals(peer));
        live.replaceAll((channel, last) ->
                seats.containsKey(channel) ? last : new RackControl.Live(last.status(), last.heardAt(), false));
    }

    synchronized boolean speaksFor(Peer peer, String channel) {
        Seat seat = seats.get(channel);
        return seat != null && seat.peer().equals(peer);
    }

    /** Returns whether the channel's state has changed. */
    synchronized boolean heard(Peer peer, ChannelStatus status) {
        Seat seat = seats.get(status.channel());
        if (seat == null || !seat.peer().equals(peer)) {
            return false;
        }
        Link link = new Link(seat.link().connection(), status, clock.monotonicMicros());
        seats.put(status.channel(), new Seat(seat.agent(), peer, link));
        live.put(status.channel(), new RackControl.Live(status, clock.now(), true));
        ChannelStatus before = seat.link().status();
        return before == null || before.state() != status.state();
    }

    synchronized Map<String, RackControl.Live> live() {
        return new TreeMap<>(live);
    }

    @Override
    public synchronized Optional<Link> find(String channel) {
        return Optional.ofNullable(seats.get(channel)).map(Seat::link);
    }

    @Override
    public boolean send(String channel, Command command) {
        return publish(channel, Topic.COMMANDS, Json.toBytes(command));
    }

    void acknowledge(String channel, Acknowledgement acknowledgement) {
        publish(channel, Topic.ACKS, Json.toBytes(acknowledgement));
    }

    private synchronized boolean publish(String channel, Topic topic, byte[] payload) {
        Seat seat = seats.get(channel);
        if (seat != null) {
            seat.peer().publish(topic.of(channel), payload);
        }
        return seat != null;
    }
}
