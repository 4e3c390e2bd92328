package cellfarm.cli.chamber;

import cellfarm.cli.terminal.Table;
import cellfarm.core.units.Dimension;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Chambers for people to read. */
final class ChamberText {
    private ChamberText() {}

    static String list(JsonNode chambers) {
        if (chambers.isEmpty()) {
            return "There are no chambers. 'cellfarm chamber add' adds one.";
        }
        Table table = new Table("Chamber", "State", ">Set °C", ">Now °C", ">Cells", ">Ready", "Next °C", "Why");
        for (JsonNode chamber : chambers) {
            JsonNode cells = chamber.path("cells");
            table.add(
                    chamber.path("name").asText(),
                    chamber.path("state").asText(),
                    number(chamber.path("set_point_c")),
                    number(chamber.path("temperature_c")),
                    "" + cells.size(),
                    ""
                            + cells.valueStream()
                                    .filter(cell -> cell.path("state").asText().equals("ready"))
                                    .count(),
                    joined(chamber.path("next_c")),
                    chamber.path("reason").asText());
        }
        return table.toString();
    }

    static String status(JsonNode chamber) {
        List<String> lines = new ArrayList<>(List.of(headline(chamber)));
        String address = chamber.path("address").asText();
        lines.add((address.isEmpty() ? "Set by hand" : "A Watlow F4 at " + address) + ", from "
                + degrees(chamber.path("min_c")) + " to " + degrees(chamber.path("max_c")) + ". Cells soak for "
                + Table.number(chamber.path("soak_s").asDouble() / 60, 1) + " min within "
                + number(chamber.path("tolerance_k")) + " K.");
        lines.add(
                "Channels: " + (chamber.path("channels").isEmpty() ? "none" : joined(chamber.path("channels"))) + ".");
        if (chamber.hasNonNull("read_at")) {
            lines.add("It read " + number(chamber.path("temperature_c")) + " °C at "
                    + chamber.path("read_at").asText().replaceFirst("T(.{8}).*", " $1 UTC."));
        }
        if (!chamber.path("cells").isEmpty()) {
            Table table = new Table("Cell", "Channel", ">Own °C", ">Wants °C", "State");
            for (JsonNode cell : chamber.path("cells")) {
                table.add(
                        cell.path("cell").asText(),
                        cell.path("channel").asText("(stored)"),
                        number(cell.path("temperature_c")),
                        number(cell.path("wanted_c")),
                        cell.path("state").asText());
            }
            lines.add("");
            lines.add(table.toString());
        }
        return String.join(System.lineSeparator(), lines);
    }

    static String headline(JsonNode chamber) {
        String name = chamber.path("name").asText();
        String setPoint = degrees(chamber.path("set_point_c"));
        String reason = chamber.path("reason").asText().replaceAll("\\p{Cc}", "?");
        String doing = switch (chamber.path("state").asText()) {
            case "fault" -> "has a fault: " + reason + ". Once it is mended: cellfarm chamber clear " + name;
            case "silent" -> "cannot be read: " + reason + ".";
            case "unset" ->
                chamber.path("address").asText().isEmpty() ? "has no set point yet." : "has not been read yet.";
            case "changing" -> "is on its way to " + setPoint + ".";
            case "confirming" ->
                "must be set to " + setPoint + " by hand. Once it is there: cellfarm chamber confirm " + name
                        + " TEMPERATURE";
            default -> "holds " + setPoint + ".";
        };
        JsonNode runs = chamber.path("waits_for_runs");
        String next = chamber.path("next_c").isEmpty()
                ? ""
                : System.lineSeparator() + "Next: " + joined(chamber.path("next_c")) + " °C"
                        + (runs.isEmpty()
                                ? "."
                                : (runs.size() == 1 ? ", after run " : ", after runs ") + joined(runs) + ".");
        return "Chamber " + name + " " + doing + next;
    }

    private static String degrees(JsonNode value) {
        return Dimension.TEMPERATURE.format(value.asDouble());
    }

    private static String number(JsonNode value) {
        return Table.number(value.isNumber() ? value.asDouble() : null, 1);
    }

    private static String joined(JsonNode values) {
        return values.valueStream()
                .map(value -> value.isDouble() ? number(value) : value.asText())
                .collect(Collectors.joining(", "));
    }
}
