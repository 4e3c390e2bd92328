package cellfarm.orchestrator.api;

import cellfarm.orchestrator.report.Report;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A file that a route answers with. Its name's ending gives its type. */
record Download(String name, Buffer content) {
    private static final Map<String, String> TYPES = Map.of(
            "csv", "text/csv",
            "json", "application/json",
            "html", "text/html; charset=utf-8",
            "xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");

    Download(String name, byte[] content) {
        this(name, Buffer.buffer(content));
    }

    /** Serves {@code report.html} and {@code report.xlsx} under a path. The stem names the file. */
    static void serveReport(
            Router router,
            Workers workers,
            String path,
            Function<Request, String> stem,
            Function<Request, Report> report) {
        workers.download(
                router.get(path + "/report.html"),
                request -> new Download(
                        stem.apply(request) + ".html", report.apply(request).html()));
        workers.download(
                router.get(path + "/report.xlsx"),
                request -> new Download(
                        stem.apply(request) + ".xlsx", report.apply(request).xlsx()));
    }

    void sendTo(HttpServerResponse response) {
        response.putHeader("Content-Type", Objects.requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1))))
                .putHeader("Content-Disposition", "attachment; filename=\"" + name.replaceAll("[^\\w.-]", "_") + "\"")
                .end(content);
    }
}
