package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReports;
import cellfarm.schema.results.JobQueue;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Maintenance: draining channels, and analysis that failed or is to be done again. */
final class QueueRoutes {
    private static final int MOST_LISTED = 500;
    private static final int MAX_REASON_LENGTH = 200;

    private final Channels channels;
    private final RackReport report;
    private final RunReports runs;
    private final JobQueue jobs;
    private final RackControl rack;

    QueueRoutes(Database database, RackControl rack) {
        this.channels = new Channels(database);
        this.report = new RackReport(database);
        this.runs = new RunReports(database);
        this.jobs = new JobQueue(database);
        this.rack = rack;
    }

    void install(Router router, Workers workers) {
        String drain = HttpApi.ROOT + "/channels/:channel/drain";
        workers.answer(router.put(drain), request -> drain(request, reason(request)));
        workers.answer(router.delete(drain), request -> drain(request, null));
        workers.answer(
                router.get(HttpApi.ROOT + "/jobs"),
                request -> Map.of("waiting", jobs.countWaiting(), "parked", jobs.parked(MOST_LISTED)));
        workers.answer(router.post(HttpApi.ROOT + "/jobs/retry"), request -> Map.of("jobs", jobs.retryParked()));
        workers.answer(router.post(HttpApi.ROOT + "/runs/:run/recompute"), request -> {
            long runId = request.runId();
            return Map.of(
                    "jobs",
                    jobs.recompute(runs.find(runId)
                            .orElseThrow(() -> Refusal.noRun(runId))
                            .id()));
        });
    }

    private static String reason(Request request) {
        String reason = request.body("reason").text("reason").strip();
        if (reason.isEmpty() || reason.length() > MAX_REASON_LENGTH) {
            throw new BadInputException("the reason must have 1 to " + MAX_REASON_LENGTH + " characters");
        }
        return reason;
    }

    private JsonNode drain(Request request, @Nullable String reason) {
        String channel = RackRoutes.knownChannel(report, request);
        channels.drain(channel, reason);
        rack.wakeScheduler();
        return Json.MAPPER.createObjectNode().put("channel", channel).put("drained_for", reason);
    }
}
