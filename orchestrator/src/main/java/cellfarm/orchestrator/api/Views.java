package cellfarm.orchestrator.api;

import cellfarm.core.message.Json;
import cellfarm.schema.report.RunReport;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The JSON of runs and of pages. */
final class Views {
    private static final List<String> HEADLINE_RESULTS =
            List.of("capacity_ah", "energy_wh", "coulombic_efficiency", "energy_efficiency", "soh_pct", "soc_pct");

    private Views() {}

    static ObjectNode run(RunReport report) {
        ObjectNode run = Json.MAPPER.valueToTree(report);
        for (String name : HEADLINE_RESULTS) {
            RunReport.Indicator indicator = report.indicators().get(name);
            run.put(name, indicator == null ? null : Double.valueOf(indicator.value()));
        }
        return run;
    }

    /** {@code found} was asked for with a limit of one more than {@code size}, to learn whether a page follows. */
    static ObjectNode page(String name, List<? extends JsonNode> found, int size) {
        ObjectNode page = Json.MAPPER.createObjectNode();
        page.putArray(name).addAll(found.subList(0, Math.min(size, found.size())));
        return page.put(
                "next", found.size() > size ? found.get(size - 1).path("id").asText() : null);
    }
}
