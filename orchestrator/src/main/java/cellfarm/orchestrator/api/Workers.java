package cellfarm.orchestrator.api;

import cellfarm.core.message.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Route;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Threads on which requests may block. */
final class Workers {
    private final WorkerExecutor executor;

    Workers(Vertx vertx, String name, int threads) {
        executor = vertx.createSharedWorkerExecutor(name, threads, 1, TimeUnit.HOURS);
    }

    <T> Future<T> call(Callable<T> work) {
        return executor.executeBlocking(work, false);
    }

    /** Answers the route with the JSON of what the endpoint returns. */
    void answer(Route route, Function<Request, Object> endpoint) {
        answer(route, 200, endpoint);
    }

    void answer(Route route, int status, Function<Request, Object> endpoint) {
        route.handler(exchange -> call(() -> Json.toBytes(endpoint.apply(new Request(exchange))))
                .onSuccess(json -> Auditor.noteAnswer(exchange, json))
                .onSuccess(json -> exchange.response()
                        .setStatusCode(status)
                        .putHeader("Content-Type", "application/json")
                        .end(Buffer.buffer(json)))
                .onFailure(exchange::fail));
    }

    /** Answers the route with the file that the endpoint returns. */
    void download(Route route, Function<Request, Download> endpoint) {
        route.handler(exchange -> call(() -> endpoint.apply(new Request(exchange)))
                .onSuccess(file -> file.sendTo(exchange.response()))
                .onFailure(exchange::fail));
    }

    void close() {
        executor.close().await();
    }
}
