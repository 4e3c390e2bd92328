package cellfarm.orchestrator.metrics;

import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.live.LiveFeed;
import cellfarm.orchestrator.live.RackSnapshot;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.report.FarmCounts;
import cellfarm.schema.storage.StorageReport;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the farm at each scrape. A figure that is not known is left out, never given as zero. Any thread may call. */
public final class FarmMetrics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FarmMetrics.class);
    private static final List<String> CHANNEL_STATES =
            List.of("idle", "running", "paused", "tripped", "disconnected", "offline");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final Database database;
    private final RackControl rack;
    private final List<Meter> ofThisScrape = new ArrayList<>();
    private @Nullable RackSnapshot lastKnown;

    public FarmMetrics(Database database, RackControl rack, LiveFeed feed) {
        this.database = database;
        this.rack = rack;
        List.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new FileDescriptorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        Gauge.builder("cellfarm.live.viewers", feed::watchers)
                .description("Readers of this node's live events")
                .register(registry);
    }

    /** The route is a template, so that there are few of them. */
    public void noteRequest(String method, String route, int status, long nanos) {
        Timer.builder("cellfarm.http.requests")
                .description("Requests to this node's API, until their answer began")
                .tags("method", method, "route", route, "status", Integer.toString(status))
                .register(registry)
                .record(Duration.ofNanos(nanos));
    }

    /** Blocks. A database that is known to be away is not waited for. */
    public synchronized String scrape(boolean databaseAway) {
        try {
            boolean isUp = !databaseAway && readDatabase();
            gauge("database.up", "Whether this node reaches the database", Tags.empty(), isUp ? 1 : 0);
            if (lastKnown != null) {
                readRack(lastKnown, isUp);
            }
            return registry.scrape();
        } finally {
            ofThisScrape.forEach(registry::remove);
            ofThisScrape.clear();
        }
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }

    private boolean readDatabase() {
        try {
            lastKnown = new RackSnapshot(database);
            readCounts(FarmCounts.read(database));
            readStorage(StorageReport.read(database));
            return true;
        } catch (JdbiException e) {
            LOG.debug("The database did not answer a scrape", e);
            return false;
        }
    }

    private void readCounts(FarmCounts counts) {
        for (RunState state : RunState.values()) {
            String name = Json.nameOf(state);
            gauge("runs", "Runs by state", Tags.of("state", name), counts.runs().getOrDefault(name, 0L));
        }
        counter("trips", "Runs that ended in a trip", counts.runs().getOrDefault(Json.nameOf(RunState.TRIPPED), 0L));
        counter("ingest.samples", "Samples stored from channels", counts.samples());
        gauge("jobs", "Analysis jobs", Tags.of("state", "waiting"), counts.waitingJobs());
        gauge("jobs", "Analysis jobs", Tags.of("state", "parked"), counts.parkedJobs());
    }

    private void readStorage(StorageReport storage) {
        Tags place = Tags.of("place", "database");
        gauge("database.size.bytes", "The room that the database takes", Tags.empty(), storage.databaseBytes());
        gauge("disk.free.bytes", "Room left", place, storage.freeBytes());
        gauge("disk.total.bytes", "Room in all", place, storage.totalBytes());
        gauge("disk.days.left", "Until it is full at the present growth", place, storage.daysLeft());
        gauge(
                "last.backup.timestamp.seconds",
                "When the latest backup was taken; 0 for never",
                Tags.empty(),
                Optional.ofNullable(storage.lastBackup())
                        .map(backup -> backup.takenAt().getEpochSecond())
                        .orElse(0L));
    }

    private void readRack(RackSnapshot snapshot, boolean isFresh) {
        List<ObjectNode> channels = snapshot.views(rack.live());
        for (String state : CHANNEL_STATES) {
            gauge(
                    "channels",
                    "Channels by state",
                    Tags.of("state", state),
                    channels.stream()
                            .filter(channel -> channel.path("state").asText().equals(state))
                            .count());
        }
        List<ObjectNode> heard = channels.stream()
                .filter(channel -> !channel.path("stale").asBoolean())
                .toList();
        gauge("channels.stale", "Channels without a fresh reading", Tags.empty(), channels.size() - heard.size());
        for (ObjectNode channel : heard) {
            Tags tags = Tags.of("channel", channel.path("name").asText());
            gauge(
                    "channel.voltage.volts",
                    "The cell's voltage",
                    tags,
                    channel.at("/live/voltage_v").numberValue());
            gauge(
                    "channel.current.amperes",
                    "Positive charges",
                    tags,
                    channel.at("/live/current_a").numberValue());
            gauge(
                    "channel.temperature.celsius",
                    "The hottest sensor on the cell",
                    tags,
                    channel.at("/live/temperature_c").numberValue());
        }
        Collection<Boolean> agents = channels.stream()
                .collect(Collectors.toMap(
                        channel -> channel.path("agent").asText(),
                        channel -> channel.at("/live/connected").asBoolean(),
                        Boolean::logicalOr))
                .values();
        gauge(
                "agents",
                "Agents that have channels",
                Tags.of("state", "connected"),
                Collections.frequency(agents, true));
        gauge("agents", "Agents that have channels", Tags.of("state", "away"), Collections.frequency(agents, false));
        if (isFresh) {
            gauge(
                    "ingest.lag.seconds",
                    "The most test time by which a running channel is ahead of what is stored",
                    Tags.empty(),
                    lagS(snapshot, heard));
        }
    }

    private static double lagS(RackSnapshot snapshot, List<ObjectNode> heard) {
        return heard.stream()
                .filter(channel -> channel.path("state").asText().equals("running"))
                .map(channel -> channel.at("/live/run"))
                .flatMap(run -> snapshot
                        .run(run.path("id").asLong())
                        .map(stored -> run.path("test_time_s").asDouble() - stored.testTimeS())
                        .stream())
                .reduce(0.0, Math::max);
    }

    private void gauge(String name, String help, Tags tags, @Nullable Number value) {
        if (value != null) {
            ofThisScrape.add(Gauge.builder("cellfarm." + name, () -> value)
                    .description(help)
                    .tags(tags)
                    .register(registry));
        }
    }

    private void counter(String name, String help, long value) {
        // A counter holds its source weakly, and this object outlives it.
        ofThisScrape.add(FunctionCounter.builder("cellfarm." + name, this, self -> (double) value)
                .description(help)
                .register(registry));
    }
}
