package cellfarm.orchestrator.api;

import cellfarm.orchestrator.openapi.Operation;
import cellfarm.orchestrator.openapi.RequestCheck;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Lets a request through only if it is as described. A stop is not checked, so that it waits for nothing. */
final class Validation implements Handler<RoutingContext> {
    private final Workers workers;

    Validation(Workers workers) {
        this.workers = workers;
    }

    @Override
    public void handle(RoutingContext exchange) {
        Optional<Operation> operation = Gate.operation(exchange);
        if (operation.isEmpty() || Gate.isStop(exchange)) {
            exchange.next();
            return;
        }
        Map<String, List<String>> query = new LinkedHashMap<>();
        exchange.queryParams()
                .forEach(pair -> query.computeIfAbsent(pair.getKey(), name -> new ArrayList<>())
                        .add(pair.getValue()));
        query.remove(Tickets.PARAMETER);
        HttpServerRequest request = exchange.request();
        Buffer body = exchange.body().buffer();
        // A file that is being uploaded must wait for its reader.
        boolean isArriving = !request.isEnded();
        if (isArriving) {
            request.pause();
        }
        workers.call(() -> {
                    RequestCheck check = new RequestCheck(operation.get());
                    check.parameters(exchange.normalizedPath(), query, request.headers()::getAll);
                    check.body(body == null ? new byte[0] : body.getBytes());
                    return true;
                })
                .onComplete(checked -> {
                    if (isArriving) {
                        request.resume();
                    }
                    if (checked.failed()) {
                        exchange.fail(checked.cause());
                    } else {
                        exchange.next();
                    }
                });
    }
}
