package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Submissions;
import cellfarm.schema.queue.Wishes;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** Queues a regime for one cell or for many. */
final class SubmissionRoutes {
    /** Each run is stored with its regime while the rack waits. */
    private static final long MOST_BATCH_CHARACTERS = 100_000_000;

    private record Approved(String cell, CellType type, Regime regime, Forecast forecast) {}

    private record Queued(long id, Forecast forecast) {}

    private record Refused(String cell, String detail, List<Problem> problems) {}

    private record Receipt(List<Queued> runs, List<Refused> refused) {}

    private final Cells cells;
    private final Submissions submissions;
    private final RunReports reports;
    private final RackControl rack;
    private final RegimeChecks checks;
    private final RegimeLibrary library;

    SubmissionRoutes(Farm farm, RegimeLibrary library) {
        cells = new Cells(farm.database());
        submissions = new Submissions(farm.database());
        reports = new RunReports(farm.database());
        rack = farm.rack();
        checks = new RegimeChecks(farm.database(), rack, farm.analyses());
        this.library = library;
    }

    void install(Router router, Workers workers) {
        workers.answer(
                router.post(HttpApi.ROOT + "/runs"),
                201,
                request -> submit(request, "cell", this::queueOne).path("runs").path(0));
        workers.answer(router.post(HttpApi.ROOT + "/runs/batch"), request -> submit(request, "cells", this::queueMany));
    }

    /** A repeat is answered before any dry run, which might now refuse what was queued. */
    private JsonNode submit(Request request, String cellField, BiFunction<Request, Fields, JsonNode> queue) {
        Fields body = request.body(
                cellField,
                "regime",
                "built_in_regime",
                "saved_regime",
                "parameters",
                "priority",
                "driver",
                "initial_soc");
        JsonNode receipt = submissions.receipt(request.idempotencyKey()).orElseGet(() -> queue.apply(request, body));
        rack.wakeScheduler();
        Map<Long, JsonNode> forecasts = new HashMap<>();
        receipt.path("runs").forEach(run -> forecasts.put(run.path("id").asLong(), run.path("forecast")));
        ObjectNode answer = Json.MAPPER.createObjectNode();
        answer.putArray("runs")
                .addAll(reports.of(List.copyOf(forecasts.keySet())).stream()
                        .map(run -> Views.run(run).<JsonNode>set("forecast", forecasts.get(run.id())))
                        .toList());
        return answer.set("refused", receipt.path("refused"));
    }

    private JsonNode queueOne(Request request, Fields body) {
        RegimeSource source = library.choice(body);
        return queue(
                request,
                wishes(body),
                source,
                List.of(approve(body.text("cell"), source, body, new HashMap<>())),
                List.of());
    }

    private JsonNode queueMany(Request request, Fields body) {
        RegimeSource source = library.choice(body);
        Wishes wishes = wishes(body);
        List<String> cellIds = body.textList("cells");
        long mostCells = MOST_BATCH_CHARACTERS / Json.toText(source).length();
        if (cellIds.size() > mostCells) {
            throw new BadInputException(
                    "this regime's files are large; submit it for " + mostCells + " cells at a time");
        }
        List<Approved> approved = new ArrayList<>();
        List<Refused> refused = new ArrayList<>();
        Map<CellType, Regime> regimes = new HashMap<>();
        for (String cell : cellIds) {
            try {
                approved.add(approve(cell, source, body, regimes));
            } catch (BadInputException e) {
                refused.add(new Refused(cell, String.valueOf(e.getMessage()), e.problems()));
            }
        }
        return queue(request, wishes, source, approved, refused);
    }

    private Approved approve(String cell, RegimeSource source, Fields body, Map<CellType, Regime> regimes) {
        CellType type = CellRoutes.typeOf(cells, cell);
        Forecast forecast = checks.require(
                source, cell, type, body.share("initial_soc"), wishes(body).driver());
        return new Approved(
                cell, type, regimes.computeIfAbsent(type, unread -> RegimeReader.read(source, type)), forecast);
    }

    private JsonNode queue(
            Request request, Wishes wishes, RegimeSource source, List<Approved> approved, List<Refused> refused) {
        Map<CellType, Demands> demands = new HashMap<>();
        approved.forEach(run -> demands.computeIfAbsent(run.type(), type -> Demands.of(run.regime(), type)));
        return submissions.once(request.idempotencyKey(), sql -> {
            List<Queued> queued = new ArrayList<>();
            for (Approved run : approved) {
                long id = RunQueue.submit(
                        sql,
                        run.cell(),
                        run.regime().name(),
                        source,
                        run.type(),
                        Objects.requireNonNull(demands.get(run.type())),
                        wishes);
                Submissions.expect(sql, id, run.forecast().durationS());
                queued.add(new Queued(id, run.forecast()));
            }
            return new Receipt(queued, refused);
        });
    }

    private static Wishes wishes(Fields submission) {
        String driver = submission.has("driver") ? submission.text("driver") : null;
        if (driver != null && !Topic.NAME.matcher(driver).matches()) {
            throw new BadInputException("driver must be a driver's name, such as amplifier");
        }
        return new Wishes(submission.has("priority") ? submission.whole("priority", -100, 100) : 0, driver);
    }
}
