package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.access.Protection;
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
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** The farm's HTTP server. Start and close it from an ordinary thread: both block. */
public final class HttpApi implements AutoCloseable {
    static final String ROOT = "/api/v1";
    static final int MAX_BODY_BYTES = 4 << 20;

    private static final int IDLE_TIMEOUT_S = 300;
    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                    + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final HttpServer server;
    private final Workers control;
    private final Workers bulk;
    private final Workers commands;
    private final Workers checking;
    private final Workers gating;
    private final Workers importing;
    private final Keyring keyring;
    private final Auditor auditor;
    private int port;

    private HttpApi(Vertx vertx, Farm farm, HttpServerOptions options) {
        Database database = farm.database();
        RackControl rack = farm.rack();
        Analyses analyses = farm.analyses();
        keyring = new Keyring(new Tokens(database));
        auditor = new Auditor(new AuditTrail(database));
        gating = new Workers(vertx, "api-gate", 3);
        // Apart, so that a stop never queues behind plots and exports, and those never take the ingest's connections.
        control = new Workers(vertx, "api", 6);
        bulk = new Workers(vertx, "api-samples", 2);
        commands = new Workers(vertx, "api-commands", 16);
        checking = new Workers(vertx, "api-checks", 2);
        importing = new Workers(vertx, "api-imports", 1);
        Router router = Router.router(vertx);
        router.route().handler(HttpApi::secure);
        Problems.install(router);
        gating.answer(router.get("/healthz"), request -> health(database));
        ConsoleFiles.install(router);
        router.route(ROOT + "/*").handler(new Gate(keyring, auditor, gating));
        new ImportRoutes(database, analyses, control, importing).install(router);
        router.route(ROOT + "/*").handler(BodyHandler.create(false).setBodyLimit(MAX_BODY_BYTES));
        new RackRoutes(database, rack).install(router, control);
        new AccessRoutes(database, keyring).install(router, control);
        new CellRoutes(database, rack).install(router, control);
        new ControlRoutes(database, rack, control).install(router, commands);
        new QueueRoutes(database, rack).install(router, control);
        RegimeChecks checks = new RegimeChecks(database, rack, analyses);
        checks.install(router, checking);
        new RunRoutes(database, rack, checks).install(router, control, checking);
        new SpectrumRoutes(database).install(router, control);
        new HistoryRoutes(database, analyses).install(router, bulk);
        new SampleRoutes(database, bulk).install(router);
        Pools pools = new Pools(control, bulk, checking);
        new CampaignRoutes(farm).install(router, pools);
        new ChamberRoutes(farm).install(router, pools);
        new LotRoutes(farm).install(router, pools);
        new NoticeRoutes(farm).install(router, pools);
        new CalibrationRoutes(farm).install(router, pools);
        new StorageRoutes(farm).install(router, pools);

        server = vertx.createHttpServer(options).requestHandler(router);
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
        HttpServerOptions options =
                new HttpServerOptions().setHttp2ClearTextEnabled(false).setIdleTimeout(IDLE_TIMEOUT_S);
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

    @Override
    public void close() {
        server.close().await();
        control.close();
        bulk.close();
        gating.close();
        keyring.close();
        auditor.close();
        commands.close();
        checking.close();
        importing.close();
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
