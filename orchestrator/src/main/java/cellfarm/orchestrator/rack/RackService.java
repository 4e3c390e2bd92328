package cellfarm.orchestrator.rack;

import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.cluster.ClusterMember;
import cellfarm.orchestrator.mqtt.MqttListener;
import cellfarm.schema.Database;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.queue.StoredAssignments;
import cellfarm.schema.queue.StoredMailbox;
import cellfarm.schema.queue.StoredSeats;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The half of an orchestrator that faces the agents: its passive parts, wired to threads, MQTT and the cluster. */
public final class RackService implements RackControl, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RackService.class);
    private static final Duration INGEST_PERIOD = Duration.ofMillis(80);
    private static final Duration REPLY_WITHIN = Duration.ofSeconds(5);
    private static final Duration RECORDED_WITHIN = Duration.ofSeconds(2);

    /**
     * Where to listen. A port of 0 takes any free one.
     *
     * @param host for MQTT
     * @param clusterHost this node's address as the other nodes reach it
     */
    public record Settings(String host, int mqttPort, String clusterHost, int clusterPort) {
        public Settings(String host, int mqttPort, int clusterPort) {
            this(host, mqttPort, "127.0.0.1", clusterPort);
        }

        public Settings {
            for (int port : new int[] {mqttPort, clusterPort}) {
                if (port < 0 || port > 65_535) {
                    throw new BadInputException(port + " is not a port; give 1 to 65535, or 0 for any free one");
                }
            }
        }
    }

    private final Map<Node.Task, Duty> duties = new EnumMap<>(Node.Task.class);
    private final UUID id = UUID.randomUUID();
    private final ClusterMember cluster;
    private final StoredSeats seats;
    private final Node node;
    private final MqttListener mqtt;

    private RackService(Vertx vertx, Database database, Settings settings, Protection protection) {
        cluster = new ClusterMember(database.farmId(), settings.clusterHost(), settings.clusterPort());
        seats = new StoredSeats(database, cluster.address());
        Node.Tables tables = new Node.Tables(
                database.farmId(),
                seats,
                new StoredAssignments(database),
                new RecordStore(database),
                new StoredMailbox(database));
        for (Node.Task task : Node.Task.values()) {
            duties.put(task, new Duty(Json.nameOf(task) + " task", task.interval(), () -> step(task)));
        }
        node = new Node(id, tables, Clock.SYSTEM, cluster::broadcast, cluster::announce, this::wake);
        mqtt = new MqttListener(
                vertx, settings.host(), settings.mqttPort(), protection, database, node::open, node::live);
    }

    /** Blocks until agents can connect, so not on an event loop. The caller still owns Vert.x and the database. */
    public static RackService start(Vertx vertx, Database database, Settings settings) {
        return start(vertx, database, settings, Protection.LOOPBACK_ONLY);
    }

    public static RackService start(Vertx vertx, Database database, Settings settings, Protection protection) {
        RackService service = new RackService(vertx, database, settings, protection);
        try {
            // Listed before it looks, so that of two nodes that start together at least one sees the other.
            service.step(Node.Task.PRESENCE);
            service.duties.values().forEach(Duty::start);
            service.cluster.join(service.node::heard);
        } catch (RuntimeException e) {
            service.close();
            throw e;
        }
        return service;
    }

    public int mqttPort() {
        return mqtt.port();
    }

    @Override
    public Map<String, Live> live() {
        return node.live();
    }

    @Override
    public CompletableFuture<Reply> send(String channel, Command.Kind kind, long runId) {
        CompletableFuture<Reply> answer = new CompletableFuture<>();
        node.command(channel, kind, runId, answer::complete);
        Reply silence = new Reply(
                0,
                false,
                "channel " + channel + " did not answer within " + REPLY_WITHIN.toSeconds()
                        + " s; it may have acted on the command, but will not begin it later");
        return answer.completeOnTimeout(silence, REPLY_WITHIN.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public Reply command(String channel, Command.Kind kind, long runId) {
        Reply reply = send(channel, kind, runId).join();
        if (!node.hasDatabase()) {
            return reply;
        }
        // Whoever looks at the run next should find what the command did to it.
        CompletableFuture<Reply> recorded = new CompletableFuture<>();
        node.whenRecorded(() -> recorded.complete(reply));
        return recorded.completeOnTimeout(reply, RECORDED_WITHIN.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    @Override
    public void wakeScheduler() {
        wake(Node.Task.SCHEDULING);
    }

    /** Runs carry on without it, and what was not acknowledged stays in the agents' journals. */
    @Override
    public void close() {
        try (cluster;
                mqtt) {
            duties.values().forEach(Duty::requestClose);
            duties.values().forEach(Duty::close);
        }
        try {
            if (node.hasDatabase()) {
                seats.retire(id);
            }
        } catch (JdbiException e) {
            LOG.debug("This node's seats will lapse by themselves", e);
        }
    }

    private boolean step(Node.Task task) {
        long startNanos = System.nanoTime();
        boolean hasMore = node.step(task);
        if (task == Node.Task.INGEST && hasMore) {
            // A commit costs far more than a chunk in it, so a quick one lets the next gather.
            LockSupport.parkNanos(INGEST_PERIOD.toNanos() - (System.nanoTime() - startNanos));
        }
        if (task == Node.Task.PRESENCE) {
            cluster.expect(seats.clusterAddresses());
        }
        return hasMore;
    }

    private void wake(Node.Task task) {
        Objects.requireNonNull(duties.get(task)).wake();
    }
}
