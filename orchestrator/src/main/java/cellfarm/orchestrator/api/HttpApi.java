package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.live.LiveFeed;
import cellfarm.orchestrator.openapi.ApiDescription;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Keyring;
import cellfarm.schema.access.Tokens;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The farm's HTTP server. Start and close it from an ordinary thread: both block. */
public final class HttpApi implements AutoCloseable {
    static final String ROOT = "/api/v1";
    static final int MAX_BODY_BYTES = 4 << 20;

    static final int IDLE_TIMEOUT_S = 300;
    /** Each piece of an upload is handed to another thread, so they should be few. */
    private static final int BODY_PIECE_BYTES = 1 << 16;

    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                    + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final HttpServer server;
    private final Router router;
    private final List<Workers> everyPool = new ArrayList<>();
    private final LiveFeed feed;
    private final MetricsRoute metrics;
    private final Keyring keyring;
    private final Auditor auditor;
    private volatile @Nullable Consumer<Answered> observer;
    private int port;

    private HttpApi(Vertx vertx, Farm farm, HttpServerOptions options) {
        Database database = farm.database();
        keyring = new Keyring(new Tokens(database));
        auditor = new Auditor(new AuditTrail(database));
        feed = new LiveFeed(database, farm.rack()::live);
        metrics = new MetricsRoute(farm, feed, keyring);
        router = Router.router(vertx);
        route(vertx, farm);
        server = vertx.createHttpServer(options).requestHandler(router);
    }

    private void route(Vertx vertx, Farm farm) {
        Database database = farm.database();
        RackControl rack = farm.rack();
        Analyses analyses = farm.analyses();
        Workers gating = pool(vertx, "api-gate", 3);
        // Apart, so that a stop never queues behind plots and exports, and those never take the ingest's connections.
        Workers control = pool(vertx, "api", 6);
        Workers bulk = pool(vertx, "api-samples", 2);
        Workers checking = pool(vertx, "api-checks", 2);
        Workers validating = pool(vertx, "api-validation", 2);
        Tickets tickets = new Tickets();
        Gate gate = new Gate(keyring, auditor, tickets, gating);
        Validation validation = new Validation(validating);
        ImportRoutes imports = new ImportRoutes(
                database,
                analyses,
                control,
                pool(vertx, "api-imports-in", ImportRoutes.MOST_UNDER_WAY),
                pool(vertx, "api-imports", 1));
        RegimeLibrary library = new RegimeLibrary(database);
        ApiDescription description = ApiDescription.INSTANCE;

        router.route().handler(HttpApi::secure).handler(this::show);
        Problems.install(router);
        gating.answer(router.get("/healthz"), request -> health(database));
        validating.answer(router.get("/openapi.json"), request -> description.document());
        ConsoleFiles.install(router);
        metrics.install(router, gate, pool(vertx, "api-metrics", 1));
        router.route(ROOT + "/*").handler(gate);
        imports.installUpload(router, validation);
        router.route(ROOT + "/*").handler(BodyHandler.create(false).setBodyLimit(MAX_BODY_BYTES));
        router.route(ROOT + "/*").handler(validation);
        imports.install(router);
        new RackRoutes(database, rack, feed, keyring).install(router, control);
        new AccessRoutes(database, keyring, tickets).install(router, control);
        new AgentRoutes(database, rack).install(router, control);
        new CellRoutes(database, rack).install(router, control);
        new ControlRoutes(database, rack, control).install(router, pool(vertx, "api-commands", 16));
        new QueueRoutes(database, rack).install(router, control);
        new DryRunRoutes(database, library, analyses).install(router, pool(vertx, "api-dry-runs", 2));
        library.install(router, control);
        new SubmissionRoutes(farm, library).install(router, checking);
        new RunRoutes(database).install(router, control);
        new SpectrumRoutes(database, analyses.console()).install(router, control, bulk);
        new HistoryRoutes(database, analyses).install(router, bulk);
        new SampleRoutes(database, bulk).install(router);
        Pools pools = new Pools(control, bulk, checking);
        new CampaignRoutes(farm).install(router, pools);
        new ChamberRoutes(farm).install(router, pools);
        new LotRoutes(farm).install(router, pools);
        new NoticeRoutes(farm).install(router, pools);
        new CalibrationRoutes(farm).install(router, pools);
        new StorageRoutes(farm).install(router, pools);
    }

    private Workers pool(Vertx vertx, String name, int threads) {
        Workers pool = new Workers(vertx, name, threads);
        everyPool.add(pool);
        return pool;
    }

    /** Without TLS, and so only on loopback. */
    public static HttpApi start(
            Vertx vertx, Database database, RackControl rack, Analyses analyses, String host, int port) {
        return start(vertx, database, rack, analyses, host, port, Protection.LOOPBACK_ONLY);
    }

    /** Listens on the port; on any free one when it is 0. */
    public static HttpApi start(
            Vertx vertx,
            Database database,
            RackControl rack,
            Analyses analyses,
            String host,
            int port,
            Protection protection) {
        return start(vertx, new Farm(database, rack, analyses, Clock.SYSTEM), host, port, protection);
    }

    public static HttpApi start(Vertx vertx, Farm farm, String host, int port, Protection protection) {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setIdleTimeout(IDLE_TIMEOUT_S)
                .setMaxChunkSize(BODY_PIECE_BYTES);
        protection.apply(host, options);
        if (port < 0 || port > 65_535) {
            throw new BadInputException("port " + port + " does not exist; choose one from 1 to 65535");
        }
        HttpApi api = new HttpApi(vertx, farm, options);
        try {
            api.port = api.server
                    .listen(port, host)
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join()
                    .actualPort();
            return api;
        } catch (CompletionException e) {
            api.close();
            String cause =
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
            throw new ExplainedException(
                    cause.contains("in use")
                            ? "port " + port + " on " + host
                                    + " is already in use; stop the program that has it, or choose another with --port"
                            : "cannot listen on " + host + ", port " + port + " (" + cause
                                    + "); choose another address or port",
                    e);
        }
    }

    public int port() {
        return port;
    }

    /** Each as its method and path, such as {@code GET /api/v1/runs/{run}}. */
    public List<String> routes() {
        return router.getRoutes().stream()
                .filter(route -> route.methods() != null)
                .flatMap(route -> route.methods().stream()
                        .map(method ->
                                method + " " + String.valueOf(route.getName()).replaceAll(":(\\w+)", "{$1}")))
                .toList();
    }

    /** Shows it each answer before that is sent, on the event loop. */
    public void observe(Consumer<Answered> answers) {
        observer = answers;
    }

    @Override
    public void close() {
        server.close().await();
        feed.close();
        metrics.close();
        everyPool.forEach(Workers::close);
        keyring.close();
        auditor.close();
    }

    private void show(RoutingContext exchange) {
        Consumer<Answered> answers = observer;
        if (answers != null) {
            exchange.addHeadersEndHandler(ignored -> answers.accept(Answered.of(exchange)));
        }
        exchange.next();
    }

    private static void secure(RoutingContext exchange) {
        exchange.response()
                .putHeader("Content-Security-Policy", CONTENT_POLICY)
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("Referrer-Policy", "no-referrer")
                .putHeader("Cache-Control", "no-store");
        exchange.next();
    }

    private static Map<String, String> health(Database database) {
        database.jdbi().useHandle(sql -> sql.execute("SELECT 1"));
        return Map.of("status", "ok");
    }
}
