package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Json;
import cellfarm.schema.queue.Submissions;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import org.jdbi.v3.core.ConnectionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure with problem details (RFC 9457). */
final class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    private Problems() {}

    static void install(Router router) {
        router.route().failureHandler(Problems::explain);
        router.errorHandler(400, exchange -> send(exchange, 400, "the request is malformed", List.of()));
        router.errorHandler(404, exchange -> send(exchange, 404, "nothing is at this address", List.of()));
        router.errorHandler(405, exchange -> send(exchange, 405, "this address does not take that method", List.of()));
    }

    private static void explain(RoutingContext exchange) {
        Throwable failure = exchange.failure();
        if (exchange.response().closed()) {
            return;
        }
        if (failure instanceof Refusal refusal) {
            send(exchange, refusal.status, refusal.getMessage(), List.of());
        } else if (failure instanceof BadInputException badInput) {
            send(exchange, 400, badInput.getMessage(), badInput.problems());
        } else if (failure instanceof Submissions.KeyReused reused) {
            send(exchange, 422, reused.getMessage(), List.of());
        } else if (failure instanceof ConnectionException) {
            send(exchange, 503, "the orchestrator cannot reach its database", List.of());
        } else if (exchange.statusCode() == 413) {
            send(
                    exchange,
                    413,
                    "the request is larger than the limit of " + (HttpApi.MAX_BODY_BYTES >> 20) + " MiB",
                    List.of());
        } else if (exchange.statusCode() / 100 == 4) {
            send(
                    exchange,
                    exchange.statusCode(),
                    "the request is malformed; send its body as application/json",
                    List.of());
        } else {
            LOG.error(
                    "cannot answer {} {}",
                    exchange.request().method(),
                    exchange.request().path(),
                    failure);
            send(exchange, 500, "the orchestrator failed; its log says why", List.of());
        }
    }

    private static void send(RoutingContext exchange, int status, @Nullable String detail, List<Problem> problems) {
        HttpServerResponse response = exchange.response();
        if (response.headWritten()) {
            // Too late for a status. Without its closing chunk, no client takes the body for whole.
            exchange.request().connection().close();
            return;
        }
        response.setStatusCode(status).putHeader("Content-Type", "application/problem+json");
        if (status == 401) {
            response.putHeader("WWW-Authenticate", "Bearer");
        }
        ObjectNode problem = Json.MAPPER
                .createObjectNode()
                .put("title", response.getStatusMessage())
                .put("status", status)
                .put("detail", detail);
        if (!problems.isEmpty()) {
            problem.set("problems", Json.MAPPER.valueToTree(problems));
        }
        byte[] json = Json.toBytes(problem);
        Auditor.noteAnswer(exchange, json);
        response.end(Buffer.buffer(json));
    }
}
