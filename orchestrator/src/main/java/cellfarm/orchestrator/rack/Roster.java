package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Topic;
import cellfarm.orchestrator.mqtt.Peer;
import cellfarm.orchestrator.scheduling.Links;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Which connection speaks for which channel, and each channel's last word. Any thread may call; nothing blocks. */
final class Roster implements Links {
    private record Seat(Peer peer, RemoteClock agentClock, Link link) {}

    private final Clock clock;
    private final Map<String, Seat> seats = new TreeMap<>();
    private final Map<String, Word> words = new TreeMap<>();

    Roster(Clock clock) {
        this.clock = clock;
    }

    /** An earlier connection for any of its channels is closed: it is most likely dead, and has not yet timed out. */
    synchronized void join(Hello hello, Peer peer, long epoch, RemoteClock agentClock) {
        Set<String> names = hello.channels().stream().map(Hello.Channel::name).collect(Collectors.toSet());
        dismiss((channel, seat) -> names.contains(channel));
        Seat seat = new Seat(peer, agentClock, new Link(epoch, null, clock.monotonicMicros()));
        names.forEach(channel -> seats.put(channel, seat));
    }

    /**
     * Closes every connection that the database no longer counts as this node's, and returns the epochs that it counts
     * although their connections have ended.
     */
    synchronized Set<Long> keepOnly(Map<String, Long> epochsByChannel) {
        dismiss((channel, seat) ->
                !Objects.equals(epochsByChannel.get(channel), seat.link().epoch()));
        Set<Long> ended = new TreeSet<>(epochsByChannel.values());
        seats.values().forEach(seat -> ended.remove(seat.link().epoch()));
        return ended;
    }

    synchronized void leave(Peer peer) {
        seats.values().removeIf(seat -> seat.peer().equals(peer));
        words.replaceAll((channel, last) -> seats.containsKey(channel) ? last : last.disconnected());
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
        Link link = new Link(seat.link().epoch(), status, clock.monotonicMicros());
        seats.put(status.channel(), new Seat(peer, seat.agentClock(), link));
        words.put(status.channel(), new Word(status, link.epoch(), link.heardMicros(), true));
        ChannelStatus before = seat.link().status();
        return before == null || before.state() != status.state();
    }

    synchronized List<Word> words() {
        return List.copyOf(words.values());
    }

    @Override
    public synchronized Optional<Link> find(String channel) {
        return Optional.ofNullable(seats.get(channel)).map(Seat::link);
    }

    @Override
    public synchronized boolean send(String channel, long epoch, Command command, long deadlineMicros) {
        Seat seat = seats.get(channel);
        if (seat == null || seat.link().epoch() != epoch) {
            return false;
        }
        seat.peer()
                .publish(
                        Topic.COMMANDS.of(channel),
                        Json.toBytes(new Order(command, seat.agentClock().at(deadlineMicros))));
        return true;
    }

    synchronized void acknowledge(String channel, Acknowledgement acknowledgement) {
        Seat seat = seats.get(channel);
        if (seat != null) {
            seat.peer().publish(Topic.ACKS.of(channel), Json.toBytes(acknowledgement));
        }
    }

    private void dismiss(BiPredicate<String, Seat> isStale) {
        List<Peer> stale = seats.entrySet().stream()
                .filter(entry -> isStale.test(entry.getKey(), entry.getValue()))
                .map(entry -> entry.getValue().peer())
                .distinct()
                .toList();
        for (Peer peer : stale) {
            leave(peer);
            peer.close();
        }
    }
}
