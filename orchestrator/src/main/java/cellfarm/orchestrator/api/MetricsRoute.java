package cellfarm.orchestrator.api;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.live.LiveFeed;
import cellfarm.orchestrator.metrics.FarmMetrics;
import cellfarm.orchestrator.openapi.Operation;
import cellfarm.schema.access.Keyring;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code /metrics}. Nothing is loaded or timed before the first scrape, so a farm without Prometheus pays nothing. */
final class MetricsRoute implements AutoCloseable {
    private final Supplier<FarmMetrics> maker;
    private final Keyring keyring;
    private volatile @Nullable FarmMetrics metrics;

    MetricsRoute(Farm farm, LiveFeed feed, Keyring keyring) {
        maker = () -> new FarmMetrics(farm.database(), farm.rack(), feed);
        this.keyring = keyring;
    }

    /** Before the routes that it is to time. */
    void install(Router router, Gate gate, Workers workers) {
        router.route(HttpApi.ROOT + "/*").handler(this::time);
        router.get("/metrics")
                .handler(gate::admitEvenWithoutDatabase)
                .handler(exchange -> workers.call(() -> started().scrape(keyring.isDatabaseAway()))
                        .onFailure(exchange::fail)
                        .onSuccess(text -> exchange.response()
                                .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
                                .end(text)));
    }

    @Override
    public void close() {
        Optional.ofNullable(metrics).ifPresent(FarmMetrics::close);
    }

    private synchronized FarmMetrics started() {
        FarmMetrics started = Objects.requireNonNullElseGet(metrics, maker);
        metrics = started;
        return started;
    }

    private void time(RoutingContext exchange) {
        FarmMetrics timing = metrics;
        if (timing != null) {
            long startNanos = System.nanoTime();
            exchange.addHeadersEndHandler(ignored -> timing.noteRequest(
                    Gate.operation(exchange).map(Operation::method).orElse("other"),
                    Gate.operation(exchange).map(Operation::path).orElse("other"),
                    exchange.response().getStatusCode(),
                    System.nanoTime() - startNanos));
        }
        exchange.next();
    }
}
