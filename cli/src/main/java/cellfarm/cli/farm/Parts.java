package cellfarm.cli.farm;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.analysis.worker.Worker;
import cellfarm.cli.setup.Settings;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.tls.Trust;
import cellfarm.core.link.Clock;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.orchestrator.chore.Chores;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.embedded.EmbeddedPostgres;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts the parts of a farm, each under the process's lifecycle. */
public final class Parts {
    public static final String LOOPBACK = "127.0.0.1";
    public static final String DATABASE_VARIABLE = "CELLFARM_DB_URL";
    public static final long JOURNAL_LIMIT_BYTES = 2L << 30;
    private static final Duration DRAIN_WITHIN = Duration.ofSeconds(10);

    private final Lifecycle lifecycle;
    private final Console console;
    private @Nullable Vertx vertx;
    private @Nullable EmbeddedPostgres postgres;
    private Clock clock = Clock.SYSTEM;

    public Parts(Lifecycle lifecycle, Console console) {
        this.lifecycle = lifecycle;
        this.console = console;
    }

    /** A running orchestrator, and how to reach it. */
    public record Orchestrator(
            URI url,
            String adminToken,
            int mqttPort,
            Tokens tokens,
            @Nullable Trust trust) {
        /** Without the token when the output goes to systemd's journal, which others may read. */
        public String signInLink() {
            // A desktop's terminals inherit the first variable, and only they have the second.
            boolean isLogged = System.getenv("JOURNAL_STREAM") != null && System.getenv("TERM") == null;
            return isLogged ? url + " (sign in with admin.token from the data folder)" : url + "/#token=" + adminToken;
        }

        public Uplink.Settings uplink(String agentName, DataFolder data) {
            return new Uplink.Settings(
                    List.of(new NodeAddress(url.getHost().replaceAll("[\\[\\]]", ""), mqttPort)),
                    agentName,
                    token(tokens, data, "own-agent.token", agentName, Role.AGENT),
                    data.farmIdFile(),
                    trust == null ? null : trust.pem());
        }
    }

    public static Optional<String> environment(String variable) {
        return Settings.find(variable);
    }

    /** Gives the orchestrator a simulated calendar. */
    public Parts withClock(Clock labClock) {
        clock = labClock;
        return this;
    }

    /** The outside database, if one is named, and otherwise the embedded one. */
    public Database database(DataFolder data) {
        return environment(DATABASE_VARIABLE).map(this::database).orElseGet(() -> embeddedDatabase(data));
    }

    public Database embeddedDatabase(DataFolder data) {
        EmbeddedPostgres started = lifecycle.start(() -> EmbeddedPostgres.start(data.postgres()));
        postgres = started;
        return database(started.url());
    }

    public Database database(String url) {
        return lifecycle.start(() -> Database.open(url));
    }

    public Orchestrator orchestrator(Database database, DataFolder data, RackService.Settings rack, int httpPort) {
        return orchestrator(database, data, rack, httpPort, ListenOptions.Security.LOOPBACK_ONLY);
    }

    Orchestrator orchestrator(
            Database database,
            DataFolder data,
            RackService.Settings rack,
            int httpPort,
            ListenOptions.Security security) {
        Protection protection = security.protection();
        Tokens tokens = new Tokens(database);
        String adminToken = token(tokens, data, "admin.token", "admin", Role.ADMIN);
        Vertx shared = vertx();
        RackService service = lifecycle.start(() -> RackService.start(shared, database, rack, protection));
        Farm farm = new Farm(database, service, new FarmAnalyses(), clock);
        HttpApi api = lifecycle.start(() -> HttpApi.start(shared, farm, rack.host(), httpPort, protection));
        lifecycle.start(() -> Chores.start(farm));
        String host = List.of("0.0.0.0", "::").contains(rack.host()) ? LOOPBACK : rack.host();
        String authority = host.contains(":") ? "[" + host + "]" : host;
        Orchestrator orchestrator = new Orchestrator(
                URI.create((protection.isTls() ? "https://" : "http://") + authority + ":" + api.port()),
                adminToken,
                service.mqttPort(),
                tokens,
                security.trust());
        // Its presence tells agents and clients in this folder to use TLS.
        if (security.trust() == null) {
            data.remove(Trust.FILE_NAME);
        } else {
            data.write(Trust.FILE_NAME, security.trust().pem().strip());
        }
        data.write("mqtt", authority + ":" + service.mqttPort());
        data.write("url", orchestrator.url().toString());
        // Another program may have the port next, and clients must not send it the token.
        lifecycle.atClose(() -> Files.deleteIfExists(data.root().resolve("url")));
        return orchestrator;
    }

    public void worker(Database database) {
        lifecycle.start(() -> Worker.start(database));
    }

    /** For a process whose channels run in real time. Call it once the database has started. */
    public void putChannelsFirst() {
        Optional<ProcessHandle> server = Optional.ofNullable(postgres).flatMap(EmbeddedPostgres::process);
        lifecycle.start(() -> Precedence.start(server));
    }

    /** Start this first, so that outputs left on by a dead process are halted without waiting for anything else. */
    public AgentHost agents(DataFolder data, List<HostedChannel> channels) {
        AgentHost host = lifecycle.start(() -> AgentHost.start(data.agent(), channels, JOURNAL_LIMIT_BYTES));
        lifecycle.haltFirst(host::halt);
        return host;
    }

    public Uplink uplink(AgentHost host, Uplink.Settings settings) {
        Vertx shared = vertx();
        Uplink uplink = lifecycle.start(() -> Uplink.start(shared, settings, host.channels()));
        lifecycle.atClose(() -> {
            if (!uplink.awaitDrained(uplink.isConnected() ? DRAIN_WITHIN : Duration.ZERO)) {
                console.say("Some records are still in the journals. They will be sent at the next start.");
            }
        });
        return uplink;
    }

    private Vertx vertx() {
        if (vertx == null) {
            // Without the file cache, nothing is left in the temporary folder after a kill.
            Vertx started = Vertx.vertx(new VertxOptions()
                    .setFileSystemOptions(new io.vertx.core.file.FileSystemOptions()
                            .setClassPathResolvingEnabled(false)
                            .setFileCachingEnabled(false)));
            lifecycle.atClose(() -> started.close().await());
            vertx = started;
        }
        return vertx;
    }

    /** The token kept in the data folder, made anew unless it is valid. A renamed agent gives up its old one. */
    private static String token(Tokens tokens, DataFolder data, String file, String name, Role role) {
        Optional<String> kept = data.read(file);
        Optional<Identity> holder = kept.flatMap(tokens::identify).filter(found -> found.role() == role);
        if (holder.isPresent()) {
            if (role != Role.AGENT || holder.get().name().equals(name)) {
                return kept.orElseThrow();
            }
            tokens.revoke(holder.get().id());
        }
        String secret = tokens.create(name, role);
        data.write(file, secret);
        return secret;
    }
}
