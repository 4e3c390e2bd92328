package cellfarm.agent.uplink;

import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.journal.FileJournal;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an agent process connected to one of its orchestrators, for ever, with one {@link Conversation} after another. */
public final class Uplink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Uplink.class);
    private static final long TICK_MILLIS = 25;
    private static final int REMEMBERED_PROBLEMS = 100;

    /**
     * The orchestrators, in the order they are tried, and who this agent is.
     *
     * @param farmIdFile written on first contact; keep it with the journals
     * @param authorityPem who vouches for the orchestrator; null for no TLS
     */
    public record Settings(
            List<NodeAddress> nodes,
            String agentName,
            String token,
            Path farmIdFile,
            @Nullable String authorityPem) {
        /** Leaves out the token. */
        @Override
        public String toString() {
            return agentName + " to " + nodes;
        }
    }

    /** One channel of the agent. The uplink does not close its journal. */
    public record Channel(Hello.Channel description, ChannelPort port, FileJournal journal) {}

    private final Context context;
    private final Settings settings;
    private final List<Channel> channels;
    private final Conversation.Agent agent;
    private final ScheduledThreadPoolExecutor reading = thread("uplink records");
    /** Runs the conversations, and alone touches the fields below. */
    private final ScheduledThreadPoolExecutor control = thread("uplink");

    private final Set<String> loggedProblems = new HashSet<>();
    private final Failover failover;
    private volatile @Nullable Attempt attempt;
    private volatile @Nullable String problem = "not yet connected";

    private Uplink(Vertx vertx, Settings settings, List<Channel> channels) {
        this.context = vertx.getOrCreateContext();
        this.settings = settings;
        this.channels = List.copyOf(channels);
        FarmIdFile farm = new FarmIdFile(settings.farmIdFile());
        failover = new Failover(settings.nodes().size(), farm.folderId(), UUID.randomUUID(), new SplittableRandom());
        agent = new Conversation.Agent(
                settings.agentName(),
                channels.stream()
                        .map(channel -> new Conversation.Channel(
                                channel.description(),
                                channel.port(),
                                channel.journal().backlog()))
                        .toList(),
                farm,
                Clock.SYSTEM,
                task -> reading.execute(logged(task)));
    }

    /** Returns at once; an orchestrator that is away is no error. */
    public static Uplink start(Vertx vertx, Settings settings, List<Channel> channels) {
        Uplink uplink = new Uplink(vertx, settings, channels);
        uplink.control.execute(logged(uplink::connect));
        uplink.tickLater();
        return uplink;
    }

    /** Connected and welcomed. */
    public boolean isConnected() {
        return problem == null;
    }

    /** Why it is not connected, in plain words; empty when it is. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** Waits until the orchestrator has stored all that the journals hold. False on a timeout or an interrupt. */
    public boolean awaitDrained(Duration timeout) {
        long startNanos = System.nanoTime();
        while (!channels.stream().allMatch(channel -> channel.journal().isDrained())) {
            if (Duration.ofNanos(System.nanoTime() - startNanos).compareTo(timeout) >= 0
                    || Thread.currentThread().isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS));
        }
        return true;
    }

    /** What is not yet acknowledged stays in the journals. */
    @Override
    public void close() {
        stop(control);
        Attempt last = attempt;
        if (last != null) {
            last.connection.close();
        }
        stop(reading);
        problem = "the uplink is closed";
    }

    private void connect() {
        Attempt next = new Attempt();
        attempt = next;
        next.connection.open(next.conversation.subscriptions(), next);
    }

    private void tickLater() {
        Runnable tick = () -> {
            tickLater();
            Attempt current = attempt;
            if (current != null) {
                current.post(current.conversation::tick);
            }
        };
        later(tick, TICK_MILLIS);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    private void later(Runnable task, long delayMillis) {
        control.schedule(logged(task), delayMillis, TimeUnit.MILLISECONDS);
    }

    private void retryAfter(NodeAddress node, Conversation.Failure failure) {
        String text = "no orchestrator at " + node + ": " + failure.reason();
        problem = text;
        if (loggedProblems.size() < REMEMBERED_PROBLEMS && loggedProblems.add(text)) {
            LOG.warn("Agent {} has {}. Runs carry on, and it keeps trying", settings.agentName(), text);
        }
        later(this::connect, failover.retryMillisAfter(failure));
    }

    private void welcomed(NodeAddress node) {
        LOG.info("Agent {} is connected to {}", settings.agentName(), node);
        problem = null;
        loggedProblems.clear();
        failover.welcomed();
    }

    private static Runnable logged(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.error("The uplink met an error and carries on", e);
            }
        };
    }

    private static ScheduledThreadPoolExecutor thread(String name) {
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(1, task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
        executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        return executor;
    }

    private static void stop(ScheduledThreadPoolExecutor executor) {
        executor.shutdown();
        try {
            if (!executor.awaitTermination(5, TimeUnit.SECONDS)) {
                LOG.warn("The uplink is stuck on the disk and is left behind");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Carries one connection's events from the event loop to its conversation. */
    private final class Attempt implements MqttConnection.Listener {
        final Failover.Terms terms = failover.next();
        final NodeAddress node = settings.nodes().get(terms.node());
        final MqttConnection connection = new MqttConnection(context, settings, node);
        final Conversation conversation = new Conversation(agent, connection, terms);
        private boolean hasEnded;

        @Override
        public void opened() {
            post(conversation::begin);
        }

        @Override
        public void received(String topic, byte[] payload) {
            post(() -> conversation.received(topic, payload));
        }

        @Override
        public void hasRoomAgain() {
            post(conversation::sendRecords);
        }

        @Override
        public void lost(Conversation.Failure failure) {
            post(() -> end(failure));
        }

        void post(Runnable event) {
            control.execute(logged(() -> {
                if (!hasEnded) {
                    event.run();
                    conversation.failure().ifPresent(this::end);
                }
                if (!hasEnded && conversation.isWelcomed() && !isConnected()) {
                    welcomed(node);
                }
            }));
        }

        private void end(Conversation.Failure failure) {
            hasEnded = true;
            connection.close();
            retryAfter(node, failure);
        }
    }
}
