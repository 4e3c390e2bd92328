package cellfarm.orchestrator.api;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Serves the console from memory. Its files hold no data, so they need no token. */
final class ConsoleFiles {
    private static final List<String> OWN_FILES = List.of(
            "api.js",
            "console.css",
            "dom.js",
            "format.js",
            "icon.svg",
            "main.js",
            "nyquist.js",
            "rack.js",
            "tile.js",
            "voltage-plot.js");
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private ConsoleFiles() {}

    static void install(Router router) {
        serve(router, "/", "/console/index.html");
        OWN_FILES.forEach(name -> serve(router, "/console/" + name, "/console/" + name));
        serve(router, "/console/uplot.js", UPLOT + "uPlot.esm.js");
        serve(router, "/console/uplot.css", UPLOT + "uPlot.min.css");
    }

    private static void serve(Router router, String path, String resource) {
        String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
        try (InputStream in = Objects.requireNonNull(ConsoleFiles.class.getResourceAsStream(resource), resource)) {
            Buffer content = Buffer.buffer(in.readAllBytes());
            router.get(path)
                    .handler(exchange ->
                            exchange.response().putHeader("Content-Type", type).end(content));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
