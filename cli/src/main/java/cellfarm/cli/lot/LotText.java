package cellfarm.cli.lot;

import cellfarm.cli.terminal.Table;
import cellfarm.core.message.Json;
import cellfarm.schema.lot.Measure;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lots in the terminal. */
final class LotText {
    private static final String BREAK = System.lineSeparator();

    private LotText() {}

    static String list(List<JsonNode> lots) {
        Table table = new Table("Lot", "Type", "State", ">Cells", ">Pass", ">Marginal", ">Reject", ">Incomplete");
        lots.forEach(lot -> table.add(texts(
                lot,
                "name",
                "cell_type",
                "state",
                "cells",
                "grades/pass",
                "grades/marginal",
                "grades/reject",
                "grades/incomplete")));
        return table.toString();
    }

    static String lot(JsonNode lot) {
        List<String> parts = new ArrayList<>(List.of(list(List.of(lot))));
        Table statistics = new Table(
                "Measure", ">Cells", ">Median", ">Robust σ", ">Min limit", ">Max limit", ">Cpk", ">Robust Cpk");
        for (JsonNode row : lot.path("statistics")) {
            Measure measure = measure(row);
            statistics.add(
                    measure.heading(),
                    row.path("count").asText(),
                    shown(measure, row.path("median")),
                    shown(measure, row.path("robust_sigma")),
                    shown(measure, row.path("lower_limit")),
                    shown(measure, row.path("upper_limit")),
                    number(row.path("cpk"), 1, 2),
                    number(row.path("robust_cpk"), 1, 2));
        }
        Table earlier = new Table("Earlier lot", "Measure", ">Median", ">This lot differs by", "");
        for (JsonNode row : lot.path("earlier")) {
            Measure measure = measure(row);
            earlier.add(
                    row.path("lot").asText(),
                    measure.heading(),
                    shown(measure, row.path("median")),
                    shown(measure, row.path("shift")) + " ± " + shown(measure, row.path("shift_sigma")),
                    row.path("shifted").asBoolean() ? "significant" : "");
        }
        if (!lot.path("statistics").isEmpty()) {
            parts.add(statistics.toString());
        }
        if (!lot.path("earlier").isEmpty()) {
            parts.add(earlier.toString());
        }
        lot.path("flags")
                .forEach(flag -> parts.add("Channel " + flag.path("channel").asText() + " read "
                        + Measure.AC_RESISTANCE_OHM.format(
                                flag.path("excess_ohm").asDouble()) + " high across " + flag.path("cells") + " cells"
                        + (flag.hasNonNull("mended_at")
                                ? ", and has been mended."
                                : ". See to it, then run 'cellfarm lot mended'.")));
        parts.add(lot.path("instruction").asText());
        return String.join(BREAK + BREAK, parts);
    }

    static String cells(List<JsonNode> cells) {
        List<Measure> measures = Stream.of(Measure.values())
                .filter(measure -> cells.stream()
                        .anyMatch(cell -> cell.path("measurements").has(Json.nameOf(measure))))
                .toList();
        Table table = new Table(Stream.of(
                        Stream.of("Serial", "Grade"),
                        measures.stream().map(measure -> ">" + measure.heading()),
                        Stream.of("Reasons"))
                .flatMap(part -> part)
                .toArray(String[]::new));
        cells.forEach(cell -> table.add(Stream.of(
                        Stream.of(texts(cell, "serial", "grade")),
                        measures.stream()
                                .map(measure -> shown(
                                        measure,
                                        cell.path("measurements")
                                                .path(Json.nameOf(measure))
                                                .path("value"))),
                        Stream.of(joined(cell.path("reasons"), "; ")))
                .flatMap(part -> part)
                .toArray(String[]::new)));
        return table.toString();
    }

    static String cell(JsonNode cell) {
        Table figures = new Table("Measure", ">Value", ">±", "Runs");
        for (Measure measure : Measure.values()) {
            JsonNode figure = cell.path("measurements").path(Json.nameOf(measure));
            if (figure.isObject()) {
                figures.add(
                        measure.heading(),
                        shown(measure, figure.path("value")),
                        shown(measure, figure.path("sigma")),
                        joined(figure.path("runs"), ", "));
            }
        }
        Table tests = new Table(">Run", ">Seating", "Channel", "Stage", "Outcome", "Reason", "Set aside for");
        cell.path("tests")
                .forEach(test -> tests.add(texts(
                        test,
                        "run",
                        "seating",
                        "channel",
                        "stage",
                        "result/outcome",
                        "result/reason",
                        "set_aside_for")));
        return (cell.path("tests").isEmpty() ? "" : figures + BREAK + BREAK + tests + BREAK + BREAK)
                + cell.path("instruction").asText();
    }

    static String station(JsonNode station) {
        Table table = new Table("Channel", "State", "");
        station.path("channels").forEach(bay -> table.add(texts(bay, "channel", "state", "instruction")));
        return table
                + BREAK
                + progress(station)
                + BREAK
                + station.path("instruction").asText();
    }

    static String progress(JsonNode station) {
        JsonNode cells = station.path("progress");
        return cells.path("to_load") + " to load, " + cells.path("testing") + " testing, " + cells.path("waiting")
                + " on the shelf, " + cells.path("done") + " done";
    }

    static String packs(JsonNode matching) {
        List<String> parts = new ArrayList<>();
        for (JsonNode pack : matching.path("packs")) {
            Table table = new Table(">Group", ">Ah", ">mΩ", "Cells in parallel");
            int place = 0;
            for (JsonNode group : pack.path("groups")) {
                table.add(
                        Integer.toString(++place),
                        number(group.path("capacity_ah"), 1, 3),
                        number(group.path("resistance_ohm"), 1e3, 3),
                        joined(group.path("serials"), ", "));
            }
            parts.add("Pack " + pack.path("pack") + ": its groups differ by "
                    + (pack.hasNonNull("capacity_ah")
                            ? number(pack.path("capacity_spread_pct"), 1, 2) + " % in capacity and "
                            : "")
                    + number(pack.path("resistance_spread_pct"), 1, 2) + " % in resistance" + BREAK + table);
        }
        parts.add(
                parts.isEmpty()
                        ? matching.path("spare").size() + " cells have been accepted, which is too few for a pack of "
                                + matching.path("layout").asText() + "."
                        : "Left over: "
                                + (matching.path("spare").isEmpty() ? "none" : joined(matching.path("spare"), ", ")));
        return String.join(BREAK + BREAK, parts);
    }

    private static String[] texts(JsonNode object, String... paths) {
        return Stream.of(paths).map(path -> object.at("/" + path).asText("")).toArray(String[]::new);
    }

    private static String joined(JsonNode array, String between) {
        return array.valueStream().map(JsonNode::asText).collect(Collectors.joining(between));
    }

    private static Measure measure(JsonNode row) {
        return Json.read(row.path("measure").toString(), Measure.class);
    }

    private static String shown(Measure measure, JsonNode value) {
        return number(value, measure.scale, measure.decimals);
    }

    private static String number(JsonNode value, double scale, int decimals) {
        return Table.number(value.isNumber() ? value.asDouble() * scale : null, decimals);
    }
}
