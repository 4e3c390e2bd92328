package cellfarm.cli.bench;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.Parts;
import cellfarm.cli.terminal.Console;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.queue.RackTables;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Wishes;
import cellfarm.simulator.bench.SimulatedRack;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A real farm on the embedded database, with fsync on. Each part starts when it is first asked for. */
final class ScratchFarm {
    static final String AGENT = "bench";
    static final CellType TYPE = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private static final RackService.Settings ANY_PORTS = new RackService.Settings(Parts.LOOPBACK, 0, 0);
    private static final long POLL_MILLIS = 100;
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    final Lifecycle lifecycle;
    final Console console;
    final DataFolder data;
    final Parts parts;
    private @Nullable Database database;
    private Parts.@Nullable Orchestrator orchestrator;
    private @Nullable Vertx standInsVertx;

    ScratchFarm(Lifecycle lifecycle, Console console, DataFolder data) {
        this.lifecycle = lifecycle;
        this.console = console;
        this.data = data;
        parts = new Parts(lifecycle, console);
    }

    Database database() {
        if (database == null) {
            database = parts.embeddedDatabase(data);
        }
        return database;
    }

    Parts.Orchestrator orchestrator() {
        if (orchestrator == null) {
            orchestrator = parts.orchestrator(database(), data, ANY_PORTS, 0);
        }
        return orchestrator;
    }

    /** One more node of the cluster. */
    Parts.Orchestrator secondOrchestrator() {
        return parts.orchestrator(database(), DataFolder.open(data.root().resolve("second")), ANY_PORTS, 0);
    }

    /** All of them share one thread, which is not an orchestrator's. */
    StandIn standIn(Parts.Orchestrator node) {
        Vertx vertx = standInsVertx();
        return lifecycle.start(() -> new StandIn(vertx, node.uplink(AGENT, data)));
    }

    private Vertx standInsVertx() {
        if (standInsVertx == null) {
            Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
            lifecycle.atClose(() -> vertx.close().await());
            standInsVertx = vertx;
        }
        return standInsVertx;
    }

    FarmClient client() {
        return new FarmClient(orchestrator().url(), orchestrator().adminToken());
    }

    /** Hosts the channels in this process and waits until the farm knows them. */
    AgentHost host(List<HostedChannel> channels) throws InterruptedException {
        Uplink.Settings settings = orchestrator().uplink(AGENT, data);
        AgentHost host = parts.agents(data, channels);
        await("the agent to connect", parts.uplink(host, settings)::isConnected);
        return host;
    }

    /** Queues the steps for the cells of these channels, all at once. */
    void submit(int firstChannel, int endChannel, String steps) {
        RegimeSource regime = RegimeSource.of("bench.yaml", "name: bench\nsteps:\n" + steps);
        Demands demands = Demands.of(RegimeReader.read(regime, TYPE), TYPE);
        RackTables.change(
                database(),
                sql -> IntStream.range(firstChannel, endChannel)
                        .forEach(index -> RunQueue.submit(
                                sql, SimulatedRack.cellId(index), "bench", regime, TYPE, demands, Wishes.NONE)));
    }

    long number(String query) {
        return database()
                .jdbi()
                .withHandle(sql -> sql.select(query).mapTo(Long.class).one());
    }

    boolean hasActiveRuns() {
        return number("SELECT count(*) FROM runs WHERE ended_at IS NULL") > 0;
    }

    /** Whether every job is done and every SoC filter has seen every sample. */
    boolean isAnalysed() {
        return number(
                        "SELECT (SELECT count(*) FROM jobs WHERE state = 'waiting') + (SELECT count(*) FROM soc_filters WHERE NOT finished)")
                == 0;
    }

    /** Throws unless every run finished and no analysis was given up: figures of broken runs would mean nothing. */
    void requireAllFinished() {
        database()
                .jdbi()
                .withHandle(sql -> sql.select("""
SELECT 'run ' || id || ' is ' || state || ': ' || reason FROM runs WHERE state <> 'finished'
UNION ALL SELECT 'the analysis of run ' || run_id || ' failed: ' || failure FROM jobs WHERE failure IS NOT NULL LIMIT 1""").mapTo(String.class).findOne())
                .ifPresent(problem -> {
                    throw new ExplainedException(problem);
                });
    }

    /** With its indexes and the roll-ups for plots. */
    long chunkBytesOnDisk() {
        return number("SELECT pg_total_relation_size('chunks') + pg_total_relation_size('chunk_groups')");
    }

    void await(String what, BooleanSupplier condition) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - startNanos > PATIENCE.toNanos()) {
                throw new ExplainedException("gave up waiting for " + what);
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
