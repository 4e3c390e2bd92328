package cellfarm.orchestrator.lot;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Comparison;
import cellfarm.orchestrator.lot.grading.Figure;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.StoredLot;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The API's JSON of lots and their cells. */
public final class LotViews {
    private record Summary(
            long id,
            String name,
            String cellType,
            String specification,
            String state,
            Instant createdAt,
            @Nullable Instant finishedAt,
            int cells,
            Object grades,
            Map<Standing.State, Integer> progress) {}

    private record Cell(
            int id,
            String serial,
            String cell,
            Grade grade,
            List<String> reasons,
            Standing.State state,
            String instruction,
            @Nullable Instant dueAt,
            @Nullable String channel,
            Map<Measure, Figure> measurements) {}

    private LotViews() {}

    /** A finished lot's cells are not read. */
    public static JsonNode summary(LotReader.Head head, Lots lots) {
        String kept = head.grades();
        if (kept == null) {
            return summary(lots.standing(head.id()));
        }
        JsonNode grades = Json.read(kept, JsonNode.class);
        int cells = grades.valueStream().mapToInt(JsonNode::asInt).sum();
        Map<Standing.State, Integer> progress = new EnumMap<>(Standing.State.class);
        Stream.of(Standing.State.values())
                .forEach(state -> progress.put(state, state == Standing.State.DONE ? cells : 0));
        return Json.MAPPER.valueToTree(new Summary(
                head.id(),
                head.name(),
                head.cellType(),
                head.specification(),
                stateOf(head.finishedAt()),
                head.createdAt(),
                head.finishedAt(),
                cells,
                grades,
                progress));
    }

    public static JsonNode detail(Standing standing, List<Comparison> earlier, List<String> warnings) {
        Lot lot = standing.lot();
        ObjectNode detail = summary(standing)
                .put("instruction", standing.instruction())
                .put("specification_text", lot.stored.definition().specification())
                .put("pack", Objects.toString(lot.specification.pack(), null));
        return detail.putPOJO("statistics", lot.assessment.statistics())
                .putPOJO("earlier", earlier)
                .putPOJO("flags", lot.stored.flags())
                .putPOJO("warnings", warnings);
    }

    public static ObjectNode cell(Standing standing, GradedCell cell) {
        return Json.MAPPER.valueToTree(new Cell(
                cell.position(),
                cell.serial(),
                cell.cell(),
                cell.grade(),
                cell.reasons(),
                standing.state(cell),
                standing.instruction(cell),
                standing.lot().isOpen() ? cell.need().dueAt() : null,
                standing.seat(cell).orElse(null),
                cell.measurements()));
    }

    public static JsonNode cellWithTests(Standing standing, GradedCell cell) {
        return cell(standing, cell).putPOJO("tests", standing.lot().tests(cell));
    }

    static String stateOf(@Nullable Instant finishedAt) {
        return finishedAt == null ? "open" : "finished";
    }

    private static ObjectNode summary(Standing standing) {
        Lot lot = standing.lot();
        StoredLot.Definition definition = lot.stored.definition();
        return Json.MAPPER.valueToTree(new Summary(
                lot.stored.id(),
                lot.name(),
                definition.cellType().name(),
                definition.specificationName(),
                stateOf(lot.stored.finishedAt()),
                definition.createdAt(),
                lot.stored.finishedAt(),
                lot.cells().size(),
                lot.assessment.grades(),
                standing.progress()));
    }
}
