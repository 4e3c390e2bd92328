package cellfarm.orchestrator.mqtt;

import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.orchestrator.access.RateLimit;
import io.vertx.core.Future;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes on what an agent says only for the channels that its token allows, and within the limits on rate. */
final class GuardedConversation implements Conversation {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedConversation.class);
    private static final int MAX_HELLO_BYTES = 1 << 20;
    private static final String AGENT_TOPICS = "cellfarm/v1/agents/";

    /** Far above what a window of unacknowledged batches can reach. A batch that is dropped is sent again. */
    private final RateLimit records = new RateLimit(5000, 10_000);

    private final RateLimit others = new RateLimit(200, 1000);
    private final RateLimit hellos = new RateLimit(1, 5);
    private final AtomicLong repliesOwed = new AtomicLong();
    private final String agent;
    private final UUID farmId;
    private final Peer peer;
    private final Function<List<String>, Future<Optional<String>>> objection;
    private final Conversation inner;
    private Set<String> granted = Set.of();
    private boolean over;
    private boolean warned;

    /** The objection says why the agent may not speak for some channels, and answers on the connection's thread. */
    GuardedConversation(
            String agent,
            UUID farmId,
            Peer peer,
            Function<List<String>, Future<Optional<String>>> objection,
            BiFunction<String, Peer, Conversation> conversations) {
        this.agent = agent;
        this.farmId = farmId;
        this.peer = peer;
        this.objection = objection;
        inner = conversations.apply(agent, new CommandCounter());
    }

    @Override
    public void received(String topic, byte[] payload) {
        if (over) {
            return;
        }
        Topic.Address address = Topic.parse(topic).orElse(null);
        if (topic.equals(Topic.HELLO.of(agent))) {
            if (hellos.admits(agent)) {
                greet(topic, payload);
            }
        } else if (address == null || !isOwn(topic, address.name())) {
            hangUp("it sent to a topic that is not its own");
        } else if (isWithinLimit(address)) {
            inner.received(topic, payload);
        } else if (!warned) {
            warned = true;
            LOG.warn("Agent {} sends to {} faster than the limit; the excess is dropped", agent, topic);
        }
    }

    @Override
    public void closed() {
        over = true;
        inner.closed();
    }

    void hangUp(String why) {
        if (!over) {
            LOG.warn("Disconnected agent {}: {}", agent, why);
            closed();
            peer.close();
        }
    }

    private boolean isOwn(String topic, String owner) {
        return topic.startsWith(AGENT_TOPICS) ? owner.equals(agent) : granted.contains(owner);
    }

    /** The answer to a command, which may be a stop, always passes. */
    private boolean isWithinLimit(Topic.Address address) {
        if (address.topic() == Topic.REPLIES && repliesOwed.getAndUpdate(owed -> Math.max(0, owed - 1)) > 0) {
            return true;
        }
        return (address.topic() == Topic.RECORDS ? records : others).admits(address.name());
    }

    private void greet(String topic, byte[] payload) {
        List<String> channels;
        try {
            channels = channelsOf(payload);
        } catch (IllegalArgumentException e) {
            hangUp("its hello is malformed, or larger than 1 MiB");
            return;
        }
        objection.apply(channels).onComplete(found -> {
            if (found.failed()) {
                hangUp("its channels cannot be checked while the database is away");
            } else if (found.result().isPresent()) {
                String refusal = found.result().get();
                peer.publish(Topic.WELCOME.of(agent), Json.toBytes(new Welcome(farmId, refusal)));
                hangUp(refusal.replaceAll("\\p{Cc}", "?"));
            } else if (!over) {
                granted = Set.copyOf(channels);
                inner.received(topic, payload);
            }
        });
    }

    /** A channel without a name is left for the admission to refuse. */
    private static List<String> channelsOf(byte[] hello) {
        if (hello.length > MAX_HELLO_BYTES) {
            throw new IllegalArgumentException("too large");
        }
        return Stream.ofNullable(Json.read(hello, Hello.class).channels())
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .map(Hello.Channel::name)
                .filter(Objects::nonNull)
                .toList();
    }

    private final class CommandCounter implements Peer {
        @Override
        public void publish(String topic, byte[] payload) {
            if (Topic.parse(topic).filter(to -> to.topic() == Topic.COMMANDS).isPresent()) {
                repliesOwed.incrementAndGet();
            }
            peer.publish(topic, payload);
        }

        @Override
        public void close() {
            peer.close();
        }
    }
}
