package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.SpectrumReports;
import cellfarm.schema.spectra.LeadCorrections;
import cellfarm.schema.spectra.Shunt;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The spectra of a run or a cell, and each channel's correction for its leads. */
final class SpectrumRoutes {
    private static final int MOST_POINTS = 5000;
    private static final double LARGEST = 1e9;

    private final SpectrumReports spectra;
    private final LeadCorrections corrections;
    private final RackReport rack;

    private final ConsoleAnalyses analyses;

    SpectrumRoutes(Database database, ConsoleAnalyses analyses) {
        this.analyses = analyses;
        spectra = new SpectrumReports(database);
        corrections = new LeadCorrections(database);
        rack = new RackReport(database);
    }

    void install(Router router, Workers workers, Workers bulk) {
        bulk.answer(router.get(HttpApi.ROOT + "/runs/:run/spectrum"), this::spectrum);
        bulk.answer(router.get(HttpApi.ROOT + "/cells/:cell/spectra"), this::ofCell);
        workers.answer(router.get(HttpApi.ROOT + "/leads"), request -> Map.of("leads", corrections.latest()));
        workers.answer(router.put(HttpApi.ROOT + "/channels/:channel/leads"), this::setLeads);
        workers.answer(
                router.delete(HttpApi.ROOT + "/channels/:channel/leads"),
                request -> corrections.set(RackRoutes.knownChannel(rack, request), fromRun(request), 0, List.of()));
    }

    private JsonNode ofCell(Request request) {
        String cell = CellRoutes.knownCell(rack, request).id();
        return Views.page(
                "spectra",
                spectra.ofCell(cell, request.text("cursor").orElse(""), request.pageSize() + 1),
                request.pageSize());
    }

    private JsonNode spectrum(Request request) {
        long stepCount = request.whole("step", 1, Integer.MAX_VALUE, 0);
        SpectrumReports.Report report = spectra.find(request.runId(), stepCount)
                .orElseThrow(
                        () -> new Refusal(404, "run " + request.runId() + " has no spectrum at step " + stepCount));
        ObjectNode view = Json.MAPPER.valueToTree(report);
        return request.flag("curves") ? view.putPOJO("curves", analyses.curvesOf(report)) : view;
    }

    private LeadCorrections.Change setLeads(Request request) {
        String channel = RackRoutes.knownChannel(rack, request);
        Fields body = request.body("shunt_ohm", "points");
        List<Shunt.Point> points = body.objects("points", "frequency_hz", "real_ohm", "imag_ohm", "sigma_ohm").stream()
                .map(point -> new Shunt.Point(
                        point.number("frequency_hz", 1e-9, LARGEST),
                        point.number("real_ohm", -LARGEST, LARGEST),
                        point.number("imag_ohm", -LARGEST, LARGEST),
                        point.has("sigma_ohm") ? point.number("sigma_ohm", 0, LARGEST) : 0))
                .toList();
        if (points.isEmpty() || points.size() > MOST_POINTS) {
            throw new BadInputException("the shunt's spectrum needs from 1 to " + MOST_POINTS + " points");
        }
        return corrections.set(channel, fromRun(request), body.number("shunt_ohm", 0, LARGEST), points);
    }

    private static @Nullable Long fromRun(Request request) {
        return request.text("from_run").isPresent() ? request.whole("from_run", 1, Long.MAX_VALUE, 1) : null;
    }
}
