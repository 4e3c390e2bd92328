package cellfarm.cli.lot;

import cellfarm.cli.terminal.Table;
import cellfarm.core.message.Json;
import cellfarm.simulator.cell.Range;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A simulated lot's grades against what was planted in it.
 *
 * @param screenS the longest that a seating's voltage, probe and screen took together, in test time
 * @param cells the API's, each with the simulator's truth in {@code simulated}
 */
record Scorecard(
        int faulty, int caught, int good, int goodRejected, double screenS, JsonNode lot, List<JsonNode> cells) {
    static Scorecard of(LotClient lot, List<PlantedLot.Planted> delivery) {
        List<JsonNode> cells = new ArrayList<>();
        int[] faulty = new int[2];
        int[] good = new int[2];
        double screenS = 0;
        for (PlantedLot.Planted planted : delivery) {
            ObjectNode cell = (ObjectNode) lot.cell(planted.serial());
            screenS = Math.max(screenS, screenS(cell.remove("tests")));
            Range currentsA = planted.cell().currentsSeenA();
            cell.putObject("simulated")
                    .put("fault", Json.nameOf(planted.fault()))
                    .put("cell_type", planted.cell().type().name())
                    .put("peak_current_a", Math.max(currentsA.max(), -currentsA.min()));
            cells.add(cell);
            String grade = cell.path("grade").asText();
            if (planted.fault().spoilsTheCell()) {
                faulty[grade.equals("reject") ? 1 : 0]++;
            } else {
                good[grade.equals("pass") || grade.equals("marginal") ? 0 : 1]++;
            }
        }
        return new Scorecard(faulty[0] + faulty[1], faulty[1], good[0] + good[1], good[1], screenS, lot.get(""), cells);
    }

    private static double screenS(JsonNode tests) {
        return tests
                .valueStream()
                .filter(test -> !test.path("stage").asText().equals("capacity"))
                .collect(Collectors.groupingBy(
                        test -> test.path("seating").asInt(),
                        Collectors.summingDouble(
                                test -> test.at("/result/duration_s").asDouble())))
                .values()
                .stream()
                .max(Comparator.naturalOrder())
                .orElse(0.0);
    }

    String text() {
        Table table = new Table("Serial", "Planted", "Grade", "Reasons");
        cells.stream()
                .filter(cell -> !cell.path("grade").asText().equals("pass")
                        || !cell.at("/simulated/fault").asText().equals("none"))
                .forEach(cell -> table.add(
                        cell.path("serial").asText(),
                        cell.at("/simulated/fault").asText().replace('_', ' '),
                        cell.path("grade").asText(),
                        cell.path("reasons").path(0).asText()
                                + (cell.path("reasons").size() > 1 ? "; …" : "")));
        return String.format(
                Locale.ROOT,
                "%n%s%n%n%s%n%nCaught %d of %d faulty cells, and turned down %d of %d good ones. The screen took %.0f s a cell.%n",
                table,
                LotText.lot(lot),
                caught,
                faulty,
                goodRejected,
                good,
                screenS);
    }
}
