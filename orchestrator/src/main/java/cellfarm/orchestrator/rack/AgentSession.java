package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Echo;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Pulse;
import cellfarm.core.message.Reply;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.orchestrator.mqtt.Conversation;
import cellfarm.orchestrator.mqtt.Peer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One agent's connection: a hello first, then messages for the channels of that hello and no others. */
final class AgentSession implements Conversation {
    private static final Logger LOG = LoggerFactory.getLogger(AgentSession.class);
    private static final int MAX_JSON_BYTES = 1 << 20;

    /** Where a session passes what it hears. No method blocks. */
    interface Listener {
        /** To be answered with {@link AgentSession#answer}, on a thread that may block. */
        void greeted(AgentSession session, Hello hello);

        void sentRecords(String channel, byte[] encodedBatch);

        void replied(String channel, Reply reply);

        void changedState();

        void left();

        /** See {@link Echo#cutOff}. */
        boolean isCutOff();
    }

    private final String agent;
    private final Peer peer;
    private final Roster roster;
    private final Listener listener;
    private final Clock clock;
    /** Null until the hello. */
    private volatile @Nullable RemoteClock agentClock;

    private volatile boolean over;

    AgentSession(String agent, Peer peer, Roster roster, Clock clock, Listener listener) {
        this.clock = clock;
        this.agent = agent;
        this.peer = peer;
        this.roster = roster;
        this.listener = listener;
    }

    @Override
    public void received(String topic, byte[] payload) {
        if (over) {
            return;
        }
        try {
            Topic.Address address =
                    Topic.parse(topic).orElseThrow(() -> new IllegalArgumentException("it sent to an unknown topic"));
            if (address.topic() == Topic.HELLO && address.name().equals(agent)) {
                greet(read(payload, Hello.class));
            } else if (address.topic() == Topic.PULSE && address.name().equals(agent)) {
                echo(read(payload, Pulse.class));
            } else {
                pass(address.topic(), address.name(), payload);
            }
        } catch (IllegalArgumentException e) {
            hangUp(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public synchronized void closed() {
        over = true;
        roster.leave(peer);
        listener.left();
    }

    void answer(Hello hello, Admission admission) {
        if (over) {
            return;
        }
        Admission.Verdict verdict;
        try {
            verdict = admission.consider(agent, hello);
        } catch (RuntimeException e) {
            hangUp("its channels cannot be registered now: " + e.getMessage());
            return;
        }
        Welcome welcome = verdict.welcome();
        // Under the roster's lock, so that no command overtakes the welcome.
        synchronized (this) {
            synchronized (roster) {
                if (welcome.refusal() == null && !over) {
                    roster.join(hello, peer, verdict.epoch(), Objects.requireNonNull(agentClock));
                }
                peer.publish(Topic.WELCOME.of(agent), Json.toBytes(welcome));
            }
        }
        if (welcome.refusal() != null) {
            // The agent shows the reason to the person who can mend it.
            LOG.info("Refused agent {}: {}", agent, welcome.refusal());
            closed();
            peer.close();
        }
    }

    private void greet(Hello hello) {
        if (agentClock == null) {
            agentClock = new RemoteClock(hello.clockMicros(), clock.monotonicMicros());
            listener.greeted(this, hello);
        }
    }

    private void echo(Pulse pulse) {
        RemoteClock theirs = agentClock;
        if (theirs != null) {
            theirs.read(pulse.clockMicros(), clock.monotonicMicros());
            peer.publish(Topic.ECHO.of(agent), Json.toBytes(new Echo(listener.isCutOff())));
        }
    }

    private void pass(Topic topic, String channel, byte[] payload) {
        require(roster.speaksFor(peer, channel), "it does not speak for that channel");
        switch (topic) {
            case RECORDS -> listener.sentRecords(channel, payload);
            case REPLIES -> {
                Reply reply = read(payload, Reply.class);
                require(reply.reason() != null, "its reply is incomplete");
                listener.replied(channel, reply);
            }
            case STATE -> {
                ChannelStatus status = read(payload, ChannelStatus.class);
                require(
                        channel.equals(status.channel()) && status.state() != null && status.reason() != null,
                        "its status is incomplete, or another channel's");
                if (roster.heard(peer, status)) {
                    listener.changedState();
                }
            }
            default -> throw new IllegalArgumentException("it sent to a topic that is not its to send to");
        }
    }

    private void hangUp(String why) {
        LOG.warn("Disconnected agent {}: {}", agent, why);
        closed();
        peer.close();
    }

    private static <T> T read(byte[] json, Class<T> type) {
        require(json.length <= MAX_JSON_BYTES, "it sent more than 1 MiB of JSON at once");
        return Json.read(json, type);
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
