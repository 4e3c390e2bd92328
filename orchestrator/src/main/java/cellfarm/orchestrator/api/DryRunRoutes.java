package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.regime.DryRunner;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.Database;
import cellfarm.schema.queue.Cells;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import java.util.concurrent.Semaphore;

/** Dry runs for whoever is writing a regime. Any viewer may ask, so they have threads and a bounded queue of their own. */
final class DryRunRoutes {
    private static final int MOST_WAITING = 16;

    private final Cells cells;
    private final RegimeLibrary library;
    private final Analyses analyses;
    private final Semaphore room = new Semaphore(MOST_WAITING);

    DryRunRoutes(Database database, RegimeLibrary library, Analyses analyses) {
        cells = new Cells(database);
        this.library = library;
        this.analyses = analyses;
    }

    void install(Router router, Workers workers) {
        workers.answer(router.post(HttpApi.ROOT + "/regimes/check").handler(this::admit), this::check);
    }

    private void admit(RoutingContext exchange) {
        if (!room.tryAcquire()) {
            exchange.response().putHeader("Retry-After", "1");
            throw new Refusal(429, MOST_WAITING + " dry runs are waiting; try again in a moment");
        }
        exchange.next();
    }

    private Object check(Request request) {
        try {
            // An editor asks again at each pause in typing, and gives up the question before.
            return request.isAbandoned() ? Map.of() : forecast(request);
        } finally {
            room.release();
        }
    }

    private Object forecast(Request request) {
        Fields body = request.body(
                "regime", "built_in_regime", "saved_regime", "parameters", "cell_type", "initial_soc", "trace");
        String name = body.text("cell_type");
        CellType type =
                cells.findType(name).orElseThrow(() -> new BadInputException("there is no cell type '" + name + "'"));
        RegimeSource source = library.choice(body);
        double initialSoc = body.share("initial_soc").orElse(DryRunner.USUAL_SOC);
        if (!body.flag("trace")) {
            return analyses.check(source, type, null, initialSoc);
        }
        ConsoleAnalyses.Rehearsal rehearsal = analyses.console().rehearse(source, type, initialSoc);
        return Json.MAPPER.<ObjectNode>valueToTree(rehearsal.forecast()).putPOJO("trace", rehearsal.trace());
    }
}
