package cellfarm.orchestrator.api;

import io.vertx.ext.web.RoutingContext;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the API answered to one request.
 *
 * @param path percent-encoded, from the server's root
 * @param json null for a file or a stream
 */
public record Answered(
        String method,
        String path,
        int status,
        String contentType,
        @Nullable String json) {
    /** Once its headers are complete. */
    static Answered of(RoutingContext exchange) {
        return new Answered(
                exchange.request().method().name(),
                exchange.request().path(),
                exchange.response().getStatusCode(),
                Objects.requireNonNullElse(exchange.response().headers().get("Content-Type"), ""),
                Auditor.answerOf(exchange)
                        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
                        .orElse(null));
    }
}
