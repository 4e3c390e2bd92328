package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.report.RackReport;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Cell types, cells, and which channel holds which. */
final class CellRoutes {
    private record Holding(String channel, @Nullable String cell) {}

    private final Cells cells;
    private final RackReport report;
    private final RackControl rack;

    CellRoutes(Database database, RackControl rack) {
        this.cells = new Cells(database);
        this.report = new RackReport(database);
        this.rack = rack;
    }

    void install(Router router, Workers workers) {
        workers.answer(router.get(HttpApi.ROOT + "/cell-types"), request -> Map.of("cell_types", cells.listTypes()));
        workers.answer(router.post(HttpApi.ROOT + "/cell-types"), this::storeType);
        workers.answer(router.get(HttpApi.ROOT + "/cells"), this::list);
        workers.answer(router.post(HttpApi.ROOT + "/cells"), this::register);
        workers.answer(router.get(HttpApi.ROOT + "/cells/:cell"), request -> knownCell(report, request));
        workers.answer(router.put(HttpApi.ROOT + "/channels/:channel/cell"), this::load);
        workers.answer(router.delete(HttpApi.ROOT + "/channels/:channel/cell"), this::unload);
    }

    private CellType storeType(Request request) {
        Fields file = request.body("file_name", "text");
        CellType type = CellTypes.parse(file.text("file_name"), file.text("text"));
        cells.storeType(type);
        return type;
    }

    private JsonNode list(Request request) {
        List<RackReport.Cell> found = report.cells(
                request.text("cursor").orElse(""),
                request.text("search").orElse(""),
                request.text("cell_type").orElse(""),
                request.pageSize() + 1);
        return Views.page(
                "cells", found.stream().map(Json.MAPPER::<JsonNode>valueToTree).toList(), request.pageSize());
    }

    private RackReport.Cell register(Request request) {
        Fields cell = request.body("id", "cell_type");
        cells.register(cell.text("id"), cell.text("cell_type"));
        return report.cell(cell.text("id")).orElseThrow();
    }

    private Holding load(Request request) {
        String channel = RackRoutes.knownChannel(report, request);
        String cell = request.body("cell").text("cell");
        typeOf(cells, cell);
        cells.load(cell, channel);
        rack.wakeScheduler();
        return new Holding(channel, cell);
    }

    private Holding unload(Request request) {
        String channel = RackRoutes.knownChannel(report, request);
        cells.unload(channel);
        rack.wakeScheduler();
        return new Holding(channel, null);
    }

    /** The one that the path names. */
    static RackReport.Cell knownCell(RackReport report, Request request) {
        String id = request.path("cell");
        return report.cell(id)
                .orElseThrow(() -> new Refusal(404, "there is no cell '" + id + "'; 'cellfarm cell list' shows them"));
    }

    /** Refuses a cell that is not registered. */
    static CellType typeOf(Cells cells, String cellId) {
        return cells.typeOf(cellId)
                .orElseThrow(() -> new BadInputException("there is no cell '" + cellId
                        + "'; register it first, with 'cellfarm cell add ID --cell-type NAME'"));
    }
}
