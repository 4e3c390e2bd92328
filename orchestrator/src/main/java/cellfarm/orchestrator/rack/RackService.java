package cellfarm.orchestrator.rack;

import cellfarm.orchestrator.access.Protection;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.cluster.ClusterMember;
import cellfarm.orchestrator.ingest.Ingest;
import cellfarm.orchestrator.mqtt.MqttListener;
import cellfarm.orchestrator.scheduling.Scheduler;
import cellfarm.schema.Database;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.StoredAssignments;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The half of an orchestrator that faces the agents: its passive parts, wired to threads, MQTT and the cluster. */
public final class RackService implements RackControl, AutoCloseable {
    private static final Duration REPLY_WITHIN = Duration.ofSeconds(5);
    private static final Duration RECORDED_WITHIN = Duration.ofSeconds(2);

    /**
     * Where to listen. A port of 0 takes any free one.
     *
     * @param host for MQTT; the cluster listens on loopback only
     */
    public record Settings(String host, int mqttPort, int clusterPort) {
        public Settings {
            for (int port : new int[] {mqttPort, clusterPort}) {
                if (port < 0 || port > 65_535) {
                    throw new BadInputException(port + " is not a port; give 1 to 65535, or 0 for any free one");
                }
            }
        }
    }

    private final Roster roster = new Roster(Clock.SYSTEM);
    /** At most one for each connection. */
    private final Queue<Runnable> hellos = new ConcurrentLinkedQueue<>();

    private final Admission admission;
    private final Ingest ingest;
    private final Scheduler scheduler;
    private final Duty admitting;
    private final Duty ingesting;
    private final Duty scheduling;
    private final Duty sharing;
    private final MqttListener mqtt;
    private final ClusterMember cluster;
    private final SharedLiveState liveState;

    private RackService(Vertx vertx, Database database, Settings settings, Protection protection) {
        admission = new Admission(database.farmId(), roster, new Channels(database)::register);
        ingest = new Ingest(new RecordStore(database), roster::acknowledge);
        scheduler = new Scheduler(new StoredAssignments(database), roster, Clock.SYSTEM);
        admitting = new Duty("admission of agents", INTERVAL, this::admitNext);
        ingesting = new Duty("storing of records", INTERVAL, ingest::step);
        scheduling = new Duty("scheduler", INTERVAL, once(scheduler::step));
        mqtt = new MqttListener(
                vertx,
                settings.host(),
                settings.mqttPort(),
                protection,
                database,
                node::open);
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
        return recorded.completeOnTimeout(reply, RECORDED_WITHIN.toMillis(), TimeUnit.MILLISECONDS).join();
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
            duties().forEach(Duty::close);
        }
    }

    private List<Duty> duties() {
        return List.of(admitting, scheduling, ingesting, sharing);
    }

    private boolean admitNext() {
        Runnable hello = hellos.poll();
        if (hello != null) {
            hello.run();
            scheduling.wake();
        }
        return hello != null;
    }
}
