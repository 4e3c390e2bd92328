package cellfarm.cli.client;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.cli.state.DutyOptions;
import cellfarm.cli.terminal.Table;
import cellfarm.core.cell.CellType;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What a farm knows of a cell now. */
abstract class CellStateCommand extends ClientCommand {
    @Parameters(paramLabel = "ID", description = "The cell.")
    private String id = "";

    abstract void use(JsonNode state);

    @Override
    protected final void run(FarmClient client) {
        use(client.connection.get("cells/" + FarmConnection.encode(id) + "/state"));
    }

    @Command(name = "show", description = "Show a cell's health, state of charge and forecast life.")
    static final class Show extends CellStateCommand {
        @Override
        void use(JsonNode state) {
            console.result(state, () -> text(state));
        }

        private static String text(JsonNode state) {
            Table table = new Table(
                    "Measurement", ">Cycle", ">Latest", ">Sigma", "Unit", ">SoH / %", ">Sigma", ">At SoC / %", ">°C");
            state.path("health")
                    .forEach(row -> table.add(
                            row.path("name").asText(),
                            row.path("cell_cycle").asText(),
                            String.format(Locale.ROOT, "%.5g", row.path("value").asDouble()),
                            String.format(Locale.ROOT, "%.2g", row.path("sigma").asDouble()),
                            row.path("unit").asText(),
                            number(row, "soh_pct", 1),
                            number(row, "soh_sigma_pct", 1),
                            number(row, "soc_pct", 0),
                            number(row, "temperature_c", 0)));
            List<String> lines = new ArrayList<>(List.of(
                    state.path("health").isEmpty()
                            ? "Nothing is measured yet. Run a check-up, or import a file."
                            : table + System.lineSeparator()
                                    + "SoH is against the first measurement under like conditions.",
                    ""));
            state.path("soc")
                    .forEach(soc -> lines.add("SoC " + number(soc, "soc_pct", 1) + " ± " + number(soc, "sigma_pct", 1)
                            + " %, as last seen in run " + soc.path("run_id") + "."));
            state.path("life").forEach(life -> lines.add(life(life)));
            state.path("predictions")
                    .forEach(found -> lines.add("From the spectrum of run " + found.path("run_id") + ": "
                            + ResultsTable.plain(found.path("target").asText()) + " " + number(found, "value", 1)
                            + " (90 %: " + number(found, "low", 1) + " to " + number(found, "high", 1) + ")"
                            + (found.path("out_of_range").asBoolean()
                                    ? ", but " + found.path("reason").asText()
                                    : "") + "."));
            state.path("warnings")
                    .forEach(warning -> lines.add("WARNING in run " + warning.path("run_id") + ": "
                            + warning.path("warning").asText() + "."));
            return String.join(System.lineSeparator(), lines);
        }

        private static String life(JsonNode life) {
            String limit = String.format(
                    Locale.ROOT,
                    "End of life (%.4g Ah)",
                    life.path("end_of_life_ah").asDouble());
            return !life.hasNonNull("end_of_life_cycle")
                    ? limit + ": " + life.path("note").asText() + "."
                    : limit + (life.path("reached").asBoolean() ? " came at cycle " : " is forecast at cycle ")
                            + life.path("end_of_life_cycle") + " (90 %: " + life.path("low") + " to "
                            + life.path("high") + ")"
                            + (life.hasNonNull("knee_cycle") ? "; knee at " + life.path("knee_cycle") : "")
                            + (life.path("note").asText().isEmpty()
                                    ? ""
                                    : "; " + life.path("note").asText()) + ".";
        }

        private static String number(JsonNode row, String name, int decimals) {
            return Table.number(row.path(name).asDouble(Double.NaN), decimals);
        }
    }

    @Command(
            name = "duty",
            description = "Say whether a cell, as it is now, can deliver or take a current or power for a time.")
    static final class Duty extends CellStateCommand {
        @Mixin
        private DutyOptions duty = new DutyOptions();

        @Override
        void use(JsonNode state) {
            CellType type = Json.read(state.path("cell_type").toString(), CellType.class);
            EquivalentCell cell = state.has("cell_model")
                    ? EquivalentCell.FORMAT.read(
                            "the type's model", state.path("cell_model").asText())
                    : EquivalentCell.of(type);
            for (JsonNode row : state.path("health")) {
                if (row.path("name").asText().equals("capacity_ah")) {
                    cell = cell.withCapacity(
                            row.path("value").asDouble(),
                            row.path("sigma").asDouble() / row.path("value").asDouble());
                }
            }
            JsonNode filter = state.at("/soc/0");
            duty.judge(
                    console,
                    cell,
                    type.capacityAh(),
                    new Measured(
                            Math.max(0.1, filter.path("resistance_factor").asDouble(1)),
                            filter.path("resistance_sigma").asDouble(cell.resistanceSigma())));
        }
    }
}
