package cellfarm.orchestrator.api;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** Serves the console's files from the class path. They hold no data, so they need no token. */
final class ConsoleFiles {
    /** Neither a dot nor an escape can get in, so nothing outside the console's folder can be named. */
    private static final String FILE = "/console/(?:[a-z]+/)?[a-z-]+\\.(?:js|css|svg)";

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private ConsoleFiles() {}

    static void install(Router router) {
        router.get("/").handler(exchange -> serve(exchange, "/console/index.html"));
        router.getWithRegex(FILE).handler(exchange -> serve(exchange, exchange.normalizedPath()));
    }

    private static void serve(RoutingContext exchange, String resource) {
        try (InputStream in = ConsoleFiles.class.getResourceAsStream(resource)) {
            if (in == null) {
                exchange.next();
                return;
            }
            String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
            exchange.response().putHeader("Content-Type", type).end(Buffer.buffer(in.readAllBytes()));
        } catch (IOException e) {
            exchange.fail(e);
        }
    }
}
