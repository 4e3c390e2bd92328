package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.run.RunState;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.report.RunReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finding runs. */
final class RunRoutes {
    private final RunReports reports;

    RunRoutes(Database database) {
        reports = new RunReports(database);
    }

    void install(Router router, Workers workers) {
        workers.answer(router.get(HttpApi.ROOT + "/runs"), this::list);
        workers.answer(router.get(HttpApi.ROOT + "/runs/:run"), request -> Views.run(report(request.runId())));
        workers.answer(
                router.get(HttpApi.ROOT + "/runs/:run/regime"),
                request -> reports.regime(request.runId()).orElseThrow(() -> Refusal.noRun(request.runId())));
    }

    /** The regime that a body gives, or the built-in one that it names. */
    static RegimeSource source(Fields submission) {
        if (submission.has("regime") == submission.has("built_in_regime")) {
            throw new BadInputException("the body needs either regime or built_in_regime");
        }
        if (submission.has("regime")) {
            Fields regime = submission.object("regime", "file_name", "text", "files", "parameters");
            return new RegimeSource(
                    regime.text("file_name"), regime.text("text"), regime.texts("files"), regime.texts("parameters"));
        }
        String name = submission.text("built_in_regime");
        return BuiltInRegimes.find(name)
                .orElseThrow(() -> new BadInputException("'" + name + "' is neither a file nor a built-in regime."
                        + Suggestions.didYouMeanOrList(name, BuiltInRegimes.names())));
    }

    private JsonNode list(Request request) {
        List<RunReport> found = reports.page(
                new RunReports.Filter(
                        request.text("cell").orElse(""),
                        request.text("channel").orElse(""),
                        request.text("regime").orElse(""),
                        request.text("search").orElse(""),
                        request.text("state").stream()
                                .flatMap(Pattern.compile(",")::splitAsStream)
                                .map(RunRoutes::state)
                                .toList()),
                request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE),
                request.pageSize() + 1);
        return Views.page("runs", found.stream().map(Views::run).toList(), request.pageSize());
    }

    private static RunState state(String name) {
        List<String> names = Stream.of(RunState.values()).map(Json::nameOf).toList();
        if (!names.contains(name)) {
            throw new BadInputException(
                    "'" + name + "' is no state of a run." + Suggestions.didYouMeanOrList(name, names));
        }
        return Stored.constant(RunState.class, name);
    }

    private RunReport report(long runId) {
        return reports.find(runId).orElseThrow(() -> Refusal.noRun(runId));
    }
}
