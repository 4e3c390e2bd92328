package cellfarm.agent.uplink;

import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.journal.Backlog;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Echo;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Pulse;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The agent's side of one connection, with no thread, socket or file of its own. One thread calls {@link #begin}, then
 * {@link #received} and, every few milliseconds, {@link #tick}. A new connection gets a new conversation.
 */
public final class Conversation {
    private static final Logger LOG = LoggerFactory.getLogger(Conversation.class);
    private static final long STATUS_PERIOD_MICROS = 250_000;
    private static final long PULSE_PERIOD_MICROS = 500_000;
    /** A longer time between ticks is this process's own stall, and no fault of the orchestrator. */
    private static final long LONGEST_TICK_MICROS = 500_000;

    /** One channel of the agent. */
    public record Channel(Hello.Channel description, ChannelPort port, Backlog backlog) {
        String name() {
            return description.name();
        }
    }

    /**
     * What outlives a connection.
     *
     * @param reading runs the journal reads in order, so that a slow disk never delays a stop
     */
    public record Agent(String name, List<Channel> channels, FarmIdentity farm, Clock clock, Executor reading) {}

    /**
     * Why the connection is of no more use.
     *
     * @param isRefusal trying again soon will not help
     */
    public record Failure(String reason, boolean isRefusal) {}

    private final Agent agent;
    private final Transport transport;
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final Failover.Terms terms;
    private final CommandGate gate;
    private final RecordSender sender;
    private final AtomicBoolean isSendQueued = new AtomicBoolean();
    private final Set<Topic> unreadableTopics = EnumSet.noneOf(Topic.class);
    private boolean isWelcomed;
    private @Nullable Failure failure;
    private long dueMicros;
    private long pulseDueMicros;
    private long tickedMicros;
    private long silenceMicros;

    public Conversation(Agent agent, Transport transport, Failover.Terms terms) {
        this.terms = terms;
        gate = new CommandGate(transport, agent.clock());
        tickedMicros = agent.clock().monotonicMicros();
        this.agent = agent;
        this.transport = transport;
        agent.channels().forEach(channel -> channels.put(channel.name(), channel));
        sender = new RecordSender(agent.channels(), transport, agent.clock());
    }

    /** The topics to subscribe to before beginning. */
    public List<String> subscriptions() {
        List<String> topics = new ArrayList<>(List.of(Topic.WELCOME.of(agent.name()), Topic.ECHO.of(agent.name())));
        channels.keySet().forEach(name -> topics.addAll(List.of(Topic.ACKS.of(name), Topic.COMMANDS.of(name))));
        return topics;
    }

    public void begin() {
        silenceMicros = 0;
        List<Hello.Channel> descriptions =
                agent.channels().stream().map(Channel::description).toList();
        Hello hello = new Hello(
                agent.name(),
                agent.farm().get().orElse(null),
                descriptions,
                terms.origin(),
                agent.clock().monotonicMicros());
        transport.send(Topic.HELLO.of(agent.name()), Json.toBytes(hello));
    }

    public boolean isWelcomed() {
        return isWelcomed;
    }

    /** Once present, the caller closes the connection. */
    public Optional<Failure> failure() {
        return Optional.ofNullable(failure);
    }

    public void tick() {
        long nowMicros = agent.clock().monotonicMicros();
        silenceMicros += Math.min(nowMicros - tickedMicros, LONGEST_TICK_MICROS);
        tickedMicros = nowMicros;
        if (silenceMicros >= terms.patienceMicros() && failure == null) {
            failure = new Failure(
                    isWelcomed ? "it has fallen silent" : "it does not answer this agent's hello; see its log", false);
        }
        if (!isWelcomed) {
            return;
        }
        if (nowMicros - pulseDueMicros >= 0) {
            pulseDueMicros = nowMicros + PULSE_PERIOD_MICROS;
            transport.send(Topic.PULSE.of(agent.name()), Json.toBytes(new Pulse(nowMicros)));
        }
        if (nowMicros - dueMicros >= 0) {
            dueMicros = nowMicros + STATUS_PERIOD_MICROS - (nowMicros - dueMicros) % STATUS_PERIOD_MICROS;
            channels.forEach((name, channel) -> transport.send(
                    Topic.STATE.of(name), Json.toBytes(channel.port().status())));
        }
        sendRecords();
    }

    public void received(String topic, byte[] payload) {
        Topic.Address address = Topic.parse(topic).orElse(null);
        if (address == null || failure != null) {
            return;
        }
        silenceMicros = isWelcomed ? 0 : silenceMicros;
        Channel channel = isWelcomed ? channels.get(address.name()) : null;
        try {
            if (topic.equals(Topic.WELCOME.of(agent.name()))) {
                welcomed(Json.read(payload, Welcome.class));
            } else if (address.topic() == Topic.ECHO) {
                if (Json.read(payload, Echo.class).cutOff() && terms.hasAlternative()) {
                    failure = new Failure("it has lost the database, which other orchestrators reach", false);
                }
            } else if (channel != null && address.topic() == Topic.ACKS) {
                Acknowledgement acknowledgement = Json.read(payload, Acknowledgement.class);
                agent.reading().execute(() -> sender.acknowledged(channel.name(), acknowledgement));
                sendRecords();
            } else if (channel != null && address.topic() == Topic.COMMANDS) {
                gate.pass(channel, Json.read(payload, Order.class));
            }
        } catch (IllegalArgumentException e) {
            if (unreadableTopics.add(address.topic())) {
                LOG.warn("Ignoring a message on {}; is the orchestrator newer? It is {}", topic, e.getMessage());
            }
        }
    }

    /** Also call it when the transport has room again. */
    public void sendRecords() {
        if (isWelcomed && isSendQueued.compareAndSet(false, true)) {
            agent.reading().execute(() -> {
                isSendQueued.set(false);
                sender.sendWhatFits();
            });
        }
    }

    private void welcomed(Welcome welcome) {
        failure = objection(welcome).map(reason -> new Failure(reason, true)).orElse(null);
        isWelcomed = failure == null;
        silenceMicros = 0;
        dueMicros = agent.clock().monotonicMicros();
        pulseDueMicros = dueMicros;
        tick();
    }

    private Optional<String> objection(Welcome welcome) {
        if (welcome.refusal() != null) {
            return Optional.of("it refuses this agent: " + welcome.refusal());
        }
        if (welcome.farmId() == null) {
            return Optional.of("it does not say which farm it is");
        }
        Optional<UUID> ours = agent.farm().get();
        if (ours.isPresent()) {
            return ours.filter(id -> !id.equals(welcome.farmId()))
                    .map(id -> "it is farm " + welcome.farmId() + ", and this agent's journals belong to farm " + id
                            + "; connect to that farm, or give the agent a new data folder");
        }
        try {
            agent.farm().set(welcome.farmId());
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of("the farm's id cannot be saved (" + e + "); check the agent's data folder");
        }
    }
}
