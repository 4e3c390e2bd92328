package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.export.Spreadsheets;
import cellfarm.schema.Database;
import cellfarm.schema.history.Models;
import cellfarm.schema.history.ResultTable;
import cellfarm.schema.history.Summaries;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.report.RunReports;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;

/** Tables of results for a run, a cell or a cell type; a cell's present state; and models. */
final class HistoryRoutes {

    private final Database database;
    private final Analyses analyses;
    private final Summaries summaries;
    private final Cells cells;

    HistoryRoutes(Database database, Analyses analyses) {
        this.database = database;
        this.analyses = analyses;
        summaries = new Summaries(database);
        cells = new Cells(database);
    }

    void install(Router router, Workers workers) {
        serve(
                router.get(HttpApi.ROOT + "/runs/:run/tables/:table"),
                workers,
                Summaries.OF_A_RUN,
                request -> new RunReports(database)
                        .find(request.runId())
                        .orElseThrow(() -> Refusal.noRun(request.runId()))
                        .id());
        serve(router.get(HttpApi.ROOT + "/cells/:cell/tables/:table"), workers, Summaries.OF_A_CELL, request -> {
            typeOfCell(request);
            return request.path("cell");
        });
        serve(
                router.get(HttpApi.ROOT + "/cell-types/:type/tables/:table"),
                workers,
                Summaries.OF_A_CELL_TYPE,
                request -> type(request).name());
        workers.answer(router.get(HttpApi.ROOT + "/cells/:cell/state"), this::state);
        workers.answer(
                router.get(HttpApi.ROOT + "/models"),
                request -> Map.of("models", database.jdbi().withHandle(sql -> Models.inForce(sql, ""))));
        workers.answer(router.post(HttpApi.ROOT + "/cell-types/:type/models"), 201, this::addModel);
    }

    private void serve(Route route, Workers workers, SortedMap<String, String> queries, Function<Request, Object> key) {
        workers.download(route, request -> download(request.path("table"), queries, key.apply(request)));
    }

    private Download download(String file, SortedMap<String, String> queries, Object key) {
        if (file.equals("all.xlsx")) {
            return new Download(
                    file,
                    Spreadsheets.xlsx(queries.entrySet().stream()
                            .map(query -> summaries.table(query.getKey(), query.getValue(), key))
                            .toList()));
        }
        String name = file.replaceFirst("\\.(csv|json)$", "");
        String query = queries.get(name);
        if (query == null) {
            throw new Refusal(404, "there is no such table." + Suggestions.didYouMeanOrList(name, queries.keySet()));
        }
        ResultTable table = summaries.table(name, query, key);
        return file.endsWith(".csv")
                ? new Download(name + ".csv", Spreadsheets.csv(table))
                : new Download(name + ".json", Json.toBytes(Map.of(name, table.objects())));
    }

    private Object state(Request request) {
        CellType type = typeOfCell(request);
        Map<String, Object> state = new LinkedHashMap<>(Map.of("cell", request.path("cell")));
        state.putAll(summaries.state(request.path("cell"), type.name()));
        state.put("cell_type", type);
        return state;
    }

    private Object addModel(Request request) {
        CellType type = type(request);
        Fields file = request.body("file_name", "text");
        String target = analyses.targetOf(file.text("file_name"), file.text("text"), type);
        return Map.of(
                "id",
                database.jdbi().withHandle(sql -> Models.add(sql, type.name(), target, file.text("text"))),
                "cell_type",
                type.name(),
                "target",
                target);
    }

    private CellType typeOfCell(Request request) {
        return cells.typeOf(request.path("cell"))
                .orElseThrow(() -> new Refusal(
                        404, "there is no cell '" + request.path("cell") + "'; 'cellfarm cell list' shows them"));
    }

    private CellType type(Request request) {
        return cells.findType(request.path("type"))
                .orElseThrow(() -> new Refusal(404, "there is no cell type '" + request.path("type") + "'"));
    }
}
