package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.export.BdfExport;
import cellfarm.schema.Database;
import cellfarm.schema.report.CycleCurves;
import cellfarm.schema.report.Recordings;
import cellfarm.schema.report.Recordings.Recording;
import cellfarm.schema.report.RunMarks;
import cellfarm.schema.report.RunReports;
import cellfarm.schema.report.Trace;
import cellfarm.schema.report.TraceWindow;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A run's samples: reduced for plots, or whole as BDF. */
final class SampleRoutes {
    private static final int DEFAULT_BUCKETS = 1000;
    private static final int MOST_BUCKETS = 4000;
    private static final int DEFAULT_MARKS = 500;
    private static final int MOST_MARKS = 2000;
    private static final Pattern CYCLES = Pattern.compile("\\d{1,9}(, ?\\d{1,9}){0,19}");

    private record Window(long runId, long fromMicros, long toMicros) {}

    private final Database database;
    private final Recordings recordings;
    private final Workers workers;

    SampleRoutes(Database database, Workers workers) {
        this.database = database;
        this.recordings = new Recordings(database);
        this.workers = workers;
    }

    void install(Router router) {
        String run = HttpApi.ROOT + "/runs/:run/";
        workers.answer(router.get(run + "trace"), this::trace);
        workers.answer(router.get(run + "events"), this::marks);
        workers.answer(router.get(run + "curves"), this::curves);
        workers.answer(router.get(run + "export.bdf.metadata.json"), request -> BdfExport.metadata(recording(request)));
        router.get(run + "export.bdf.csv")
                .handler(exchange -> workers.call(() -> recording(new Request(exchange)))
                        .onSuccess(recording -> sendRest(exchange, recording, new BdfExport(recordings, recording)))
                        .onFailure(exchange::fail));
    }

    private Trace trace(Request request) {
        Window window = window(request);
        int buckets = (int) request.whole("buckets", 1, MOST_BUCKETS, DEFAULT_BUCKETS);
        return TraceWindow.read(database, window.runId(), window.fromMicros(), window.toMicros(), buckets);
    }

    private RunMarks marks(Request request) {
        Window window = window(request);
        int limit = (int) request.whole("limit", 1, MOST_MARKS, DEFAULT_MARKS);
        return RunMarks.read(database, window.runId(), window.fromMicros(), window.toMicros(), limit);
    }

    private CycleCurves curves(Request request) {
        Optional<String> cycles = request.text("cycles");
        if (cycles.filter(CYCLES.asMatchPredicate().negate()).isPresent()) {
            throw new BadInputException("cycles must be up to 20 whole numbers with commas between, as in 1,50,100");
        }
        return CycleCurves.read(
                database,
                run(request).id(),
                cycles.stream()
                        .flatMap(Pattern.compile(", ?")::splitAsStream)
                        .map(Integer::valueOf)
                        .distinct()
                        .toList());
    }

    private Window window(Request request) {
        RunReports.Brief run = run(request);
        long fromMicros = request.micros("from_s").orElse(0L);
        long toMicros = request.micros("to_s").orElse(Math.max(fromMicros, Math.round(run.testTimeS() * 1e6)));
        if (toMicros < fromMicros) {
            throw new BadInputException("to_s lies before from_s; swap them");
        }
        return new Window(run.id(), fromMicros, toMicros);
    }

    private RunReports.Brief run(Request request) {
        return new RunReports(database)
                .briefs(List.of(request.runId())).stream()
                        .findFirst()
                        .orElseThrow(() -> Refusal.noRun(request.runId()));
    }

    private Recording recording(Request request) {
        long runId = request.runId();
        return recordings
                .find(runId, request.whole("through_sequence", 0, Long.MAX_VALUE, Long.MAX_VALUE))
                .orElseThrow(() -> Refusal.noRun(runId));
    }

    /** Makes a piece only when the one before has left, so a slow reader costs no memory, thread or connection. */
    private void sendRest(RoutingContext exchange, Recording recording, BdfExport export) {
        HttpServerResponse response = exchange.response();
        workers.call(export::nextPiece).onFailure(exchange::fail).onSuccess(piece -> {
            if (!response.headWritten()) {
                response.setChunked(true)
                        .putHeader("Content-Type", "text/csv")
                        .putHeader(
                                "Content-Disposition",
                                "attachment; filename=\"" + BdfExport.fileName(recording.cell()) + "\"")
                        .putHeader("Cellfarm-Samples", Long.toString(recording.samples()));
            }
            if (piece.length == 0) {
                response.end();
            } else {
                response.write(Buffer.buffer(piece)).onSuccess(written -> sendRest(exchange, recording, export));
            }
        });
    }
}
