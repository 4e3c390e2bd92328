package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Wishes;
import cellfarm.schema.report.RunReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.List;

/** Submitting and finding runs. */
final class RunRoutes {
    private final Cells cells;
    private final RunQueue queue;
    private final RunReports reports;
    private final RackControl rack;
    private final RegimeChecks checks;

    RunRoutes(Database database, RackControl rack, RegimeChecks checks) {
        this.checks = checks;
        this.cells = new Cells(database);
        this.queue = new RunQueue(database);
        this.reports = new RunReports(database);
        this.rack = rack;
    }

    void install(Router router, Workers workers, Workers checking) {
        checking.answer(router.post(HttpApi.ROOT + "/runs"), 201, this::submit);
        workers.answer(router.get(HttpApi.ROOT + "/runs"), this::list);
        workers.answer(router.get(HttpApi.ROOT + "/runs/:run"), request -> Views.run(report(request.runId())));
    }

    private JsonNode submit(Request request) {
        Fields submission = request.body("cell", "regime", "built_in_regime", "priority", "driver", "initial_soc");
        RegimeSource source = source(submission);
        String cellId = submission.text("cell");
        CellType type = CellRoutes.typeOf(cells, cellId);
        Forecast forecast = checks.require(source, cellId, type, submission.share("initial_soc"));
        Regime regime = RegimeReader.read(source, type);
        long runId = queue.submit(cellId, regime.name(), source, type, Demands.of(regime, type), wishes(submission));
        rack.wakeScheduler();
        return Views.run(report(runId)).set("forecast", Json.MAPPER.valueToTree(forecast));
    }

    private static Wishes wishes(Fields submission) {
        String driver = submission.has("driver") ? submission.text("driver") : null;
        if (driver != null && !Topic.NAME.matcher(driver).matches()) {
            throw new BadInputException("driver must be a driver's name, such as amplifier");
        }
        return new Wishes(submission.has("priority") ? submission.whole("priority", -100, 100) : 0, driver);
    }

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
                request.text("cell").orElse(null),
                request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE),
                request.pageSize() + 1);
        return Views.page("runs", found.stream().map(Views::run).toList(), request.pageSize());
    }

    private RunReport report(long runId) {
        return reports.find(runId).orElseThrow(() -> Refusal.noRun(runId));
    }
}
